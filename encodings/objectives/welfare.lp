% Enough weighted welfare: the calls for `welfare`, `nash` and `pareto` ask this.
%
% It is stated as a budget for what is lost against giving each good to whoever makes the most of
% it. Unlike a sum of gains, that propagates from the first good on. For each such sum K, with the
% digit D at place P as in parts/notions.lp:
%
%   budget(K,P,D).       at most so much may be lost
%   loss(K,G,A,P,D).     so much is lost if G goes to A, or to `nobody`

notion(welfare).
#defined loss/5.

demand(welfare(K))          :- budget(K,_,_).
term(welfare(K),P,D,budget) :- budget(K,P,D).
term(welfare(K),P,-D,G)     :- loss(K,G,A,P,D), assign(G,A).
term(welfare(K),P,-D,G)     :- loss(K,G,nobody,P,D), not taken(allocation,G).
