% Allocates the cores of owners.lp, and what the kernel has tied to them.
%
%   _node(G)        G is a good of the kernel
%   _folded(G,H)    the kernel has made G a part of H
%   _settled(G,A)   it has cut G off as a bundle, for an agent A who needs no core

#defined _node/1. #defined _folded/2. #defined _settled/2. #defined numbered/0.

_follows(G) :- _joins(G,_).
{ assign(G,A) } :- _node(G), agent(A,_).
:- _node(G), assign(G,A), not _follows(G), not _leads(G,A).
:- _node(L), 2 { _leads(L,A) }.

assign(G,A) :- _settled(G,A).
assign(G,A) :- _folded(G,H), assign(H,A).

#show assign/2.
#show numbered : numbered.
