% Gives each agent one of the blocks that bundles.lp, decomposition.lp or intervals.lp has chosen.
%
% A block is a connected set of goods that is worth a type's threshold, and has no owner yet.
%
%   _head(L,T)    good L leads a block for type T; _leader(L,T) says that it might
%   _joins(G,H)   good G goes where good H does
%
% Usually a block is its owner's whole bundle (see blocks-only.lp). Under a restriction, which may force
% more goods on an agent, it lies within a bundle that decide.lp allocates. Owners are guessed and then
% tested. Deriving them by rules would draw clingo's search away from the blocks.

#defined agent/2. #defined _leader/2. #defined _head/2. #defined _joins/2. #defined _wanted/3.

{ _leads(L,A) } :- _leader(L,T), agent(A,T).
:- _leads(L,A), agent(A,T), not _head(L,T).
:- agent(A,_), 2 { _leads(L,A) }.
_served(A) :- _leads(_,A).
:- agent(A,T), _wanted(T,X,_), X > 0, not _served(A).

:- _leads(L,A), not assign(L,A).
:- _joins(G,H), assign(G,A), not assign(H,A).
:- _joins(G,H), assign(H,A), not assign(G,A).
