% Allocates the cores of owners.lp, and what the kernel has tied to them.
%
%   node(G)        G is a good of the kernel
%   folded(G,H)    the kernel has made G a part of H
%   settled(G,A)   it has cut G off as a bundle, for an agent A who needs no core

#defined node/1. #defined folded/2. #defined settled/2. #defined numbered/0.

{ assign(G,A) } :- node(G), agent(A,_).
:- node(G), assign(G,A), not joins(G,_), not leads(G,A).
:- node(L), 2 { leads(L,A) }.

assign(G,A) :- settled(G,A).
assign(G,A) :- folded(G,H), assign(H,A).

#show assign/2.
#show numbered/0.
