% Puts goods in a line for symmetry.lp, in the order of their terms.
%
% A grounder finds each successor among arbitrary terms only by a pass over all of them. So a line
% of all goods is quadratic, and past 100 goods it holds only the first few. Symmetry is then broken
% in part, which is as sound. The fact `line_all.` asks for the whole line at any cost.

#defined ordered/0. #defined line_all/0.

_whole_line             :- line_all.
_line_length(M)         :- not ordered, _goods(M), _whole_line.
_line_length(6+10000/M) :- not ordered, _goods(M), not _whole_line, M > 0.

_place(G,1)   :- _line_length(_), G = #min { X : good(X) }.
_place(H,I+1) :- _place(G,I), _line_length(L), I < L, G != #sup, H = #min { X : good(X), X > G }.
_next(G,H)    :- _place(G,I), _place(H,I+1), H != #sup.
