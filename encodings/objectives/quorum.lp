% Enough agents reach a given value, their bar: the calls for `leximin`, `pareto` and `nash` ask this.
%
% With a quorum of 1, it says that an earlier allocation does not dominate this one. For each quorum K:
%
%   _quorum(K,N).      N agents must reach their bars
%   _bar(K,A,P,D).     A's bar has the digit D at place P, as in parts/notions.lp
%
% Agents whose bars differ must have different types, or symmetry.lp would take them to be interchangeable.

_notion.

N { _demand(reaches(K,A)) : agent(A,_) } N :- _quorum(K,N).
_counted(reaches(K,A),1,T,G)       :- _quorum(K,_), agent(A,T), _gets(G,A).
_term(reaches(K,A),P,-D,threshold) :- _bar(K,A,P,D).
