% Beside the partitions, one more division of the goods tries to give every agent her share.
%
% That has a lower priority than the shares, so none is ever lowered to make it succeed. If it fails,
% the allocation is free, and not shown. So a rule on assign/2 cannot reach the shares.

bundle(allocation,A,T) :- agent(A,T).
{ found }.
none                :- not found.
_waived(allocation) :- none.
#minimize { 1@2**20 : none ; 0@2**20,anyway }.

assign(G,A)  :- in(allocation,G,A).
_answer(G,A) :- assign(G,A), found.
#show assign(G,A) : _answer(G,A).
#show found/0.
#show none/0.
