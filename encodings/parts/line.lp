% Puts goods in a line for symmetry.lp, in the order of their terms.
%
% A grounder finds each successor among arbitrary terms only by a pass over all of them. So a line
% of all goods is quadratic, and past 100 goods it holds only the first few. Symmetry is then broken
% in part, which is as sound. The fact `line_all.` asks for the whole line at any cost.

#defined ordered/0. #defined line_all/0.

line_length(M)         :- not ordered, goods(M), line_all.
line_length(6+10000/M) :- not ordered, goods(M), not line_all, M > 0.

place(G,1)   :- line_length(_), G = #min { X : good(X) }.
place(H,I+1) :- place(G,I), line_length(L), I < L, G != #sup, H = #min { X : good(X), X > G }.
next(G,H)    :- place(G,I), place(H,I+1), H != #sup.
