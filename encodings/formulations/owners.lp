% Gives each agent one of the cores that bundles.lp or decomposition.lp has chosen.
%
%   head(L,T)    good L leads a core for type T; leader(L,T) says that it might
%   joins(G,H)   good G goes where good H does
%
% A core is a bundle by itself (see cores-only.lp). Under a restriction, which may force more goods
% on an agent, it lies within a bundle that decide.lp allocates. All of this is choices and
% constraints: as definitions, it draws clingo's search away from the cores.

#defined agent/2. #defined leader/2. #defined head/2. #defined joins/2. #defined wanted/3.

{ leads(L,A) } :- leader(L,T), agent(A,T).
:- leads(L,A), agent(A,T), not head(L,T).
:- agent(A,_), 2 { leads(L,A) }.
:- agent(A,T), wanted(T,X,_), X > 0, not leads(_,A).

:- leads(L,A), not assign(L,A).
:- joins(G,H), assign(G,A), not assign(H,A).
:- joins(G,H), assign(H,A), not assign(G,A).
