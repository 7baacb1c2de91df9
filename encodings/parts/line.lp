% Puts goods in a line for symmetry.lp, in the order of their terms.
%
% A grounder finds each successor among arbitrary terms only by a pass over all of them. So a line
% of all goods is quadratic, and past 100 goods it holds only the first few. Symmetry is then broken
% in part, which is as sound. The fact `line_all.` asks for the whole line at any cost.

#defined ordered/0. #defined line_all/0.

_whole_line :- line_all.
_whole_line :- _goods(M), M <= 100.
_next(G,H)  :- not ordered, _whole_line, good(G), H = #min { X : good(X), X > G }, H != #sup.

_place(G,1)   :- not ordered, not _whole_line, G = #min { X : good(X) }.
_place(H,I+1) :- _place(G,I), _goods(M), I < 6+10000/M, G != #sup, H = #min { X : good(X), X > G }.
_next(G,H)    :- _place(G,I), _place(H,I+1), H != #sup.
