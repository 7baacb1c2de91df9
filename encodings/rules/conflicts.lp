% No bundle has both G and H, in the shares' partitions or in the allocation.
%
%   conflict(G,H).

#defined conflict/2.

:- conflict(G,H), in(W,G,A), in(W,H,A).

% A bundle may now be unable to take in a good beside it; see parts/leftovers.lp.
untidy(W) :- bundle(W,_,_).
