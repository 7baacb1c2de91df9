% The whole problem. Beside the partitions, one more world tries to give every agent her level.
% That has the lowest priority, so no share is ever lowered to make it succeed.

sought(T) :- type(T).
bundle(allocation,A,T) :- agent(A,T).
{ active(allocation) }.
#minimize { 1@0 : not active(allocation) }.

#include "shares.lp".
#include "optimum.lp".

assign(G,A) :- in(allocation,G,A).
#show assign/2.
#show found : active(allocation).
#show none : not active(allocation).
