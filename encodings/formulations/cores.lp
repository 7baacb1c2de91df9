% Ties bundles.lp to decide.lp, for questions with a restriction.
%
% A restriction may force goods on an agent that she does not need. So decide.lp allocates, and the
% listed bundles are cores: each lies within the bundle of an agent, and no agent has two.

:- joins(G,H), assign(G,A), not assign(H,A).
:- joins(G,H), assign(H,A), not assign(G,A).

leads(L,A) :- head(L,_), assign(L,A).
:- head(L,T), not assign(L,A) : agent(A,T).
:- agent(A,_), 2 { leads(L,A) }.
:- agent(A,T), wanted(T,X,_), X > 0, not leads(_,A).
