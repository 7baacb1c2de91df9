% Allocates the blocks of owners.lp, and the goods that preprocessing has attached to them.
%
% The kernel is the smaller graph that preprocessing leaves; see mmsasp/structure/kernel.py.
%
%   _node(G)        G is a good of the kernel
%   _folded(G,H)    the kernel has made G a part of H
%   _settled(G,A)   it has cut G off as a bundle, for an agent A who needs no block

#defined _node/1. #defined _folded/2. #defined _settled/2. #defined numbered/0.

_follows(G) :- _joins(G,_).
{ assign(G,A) } :- _node(G), agent(A,_).
:- _node(G), assign(G,A), not _follows(G), not _leads(G,A).
:- _node(L), 2 { _leads(L,A) }.

assign(G,A) :- _settled(G,A).
assign(G,A) :- _folded(G,H), assign(H,A).

#show assign/2.
#show numbered : numbered.
