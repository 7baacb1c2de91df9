% Beside the partitions, one more world tries to give every agent her level.
%
% That has the lowest priority, so no share is ever lowered to make it succeed. The including file
% may say `reuse(T)`, if T is the only type: its partition is then an allocation already.

#defined reuse/1.

bundle(allocation,A,T) :- agent(A,T), not reuse(T).
{ active(allocation) } :- not reuse(_).
found :- active(allocation).
found :- reuse(_).
#minimize { 1@0 : not found ; 0@0,anyway }.

assign(G,A) :- in(allocation,G,A).
assign(G,A) :- reuse(T), in(partition(T),G,A).
#show assign/2.
#show found/0.
#show none : not found.
