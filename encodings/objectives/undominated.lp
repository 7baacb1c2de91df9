% Not dominated by an earlier allocation: the calls for `pareto` and `nash` ask this.
%
%   rival(K,A,P,D).   to do better than in the allocation K, agent A needs the digit D at place P
%
% Agents whose needs differ must have different types, or symmetry.lp would take them for twins.

notion(undominated).

1 { demand(outdoes(K,A)) : agent(A,_) } 1 :- rival(K,_,_,_).
counted(outdoes(K,A),1,T,G)  :- rival(K,_,_,_), agent(A,T), assign(G,A).
term(outdoes(K,A),P,-D,need) :- rival(K,A,P,D).
