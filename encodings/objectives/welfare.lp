% Enough weighted welfare: the calls for `welfare`, `nash` and `pareto` ask this.
%
% It is stated as a budget for what is lost against giving each good to whoever makes the most of
% it. Unlike a sum of gains, that propagates from the first good on. For each such sum K, with the
% digit D at place P as in parts/notions.lp:
%
%   _budget(K,P,D).       at most so much may be lost
%   _loss(K,G,A,P,D).     so much is lost if G goes to A, or to `nobody`

_notion.
#defined _loss/5.

_demand(welfare(K))          :- _budget(K,_,_).
_term(welfare(K),P,D,budget) :- _budget(K,P,D).
_term(welfare(K),P,-D,G)     :- _loss(K,G,A,P,D), _gets(G,A).
_term(welfare(K),P,-D,G)     :- _loss(K,G,nobody,P,D), not _taken(allocation,G).
