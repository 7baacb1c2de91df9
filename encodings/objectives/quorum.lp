% Enough agents reach a bar: the calls for `leximin`, `pareto` and `nash` ask this.
%
% With a quorum of 1, it says that an earlier allocation does not dominate this one. For each quorum K:
%
%   quorum(K,N).      N agents must reach their bars
%   bar(K,A,P,D).     A's bar has the digit D at place P, as in parts/notions.lp
%
% Agents whose bars differ must have different types, or symmetry.lp would take them for twins.

notion(quorum).

N { demand(reaches(K,A)) : agent(A,_) } N :- quorum(K,N).
counted(reaches(K,A),1,T,G)  :- quorum(K,_), agent(A,T), assign(G,A).
term(reaches(K,A),P,-D,need) :- bar(K,A,P,D).
