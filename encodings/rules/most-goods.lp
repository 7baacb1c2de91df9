% No bundle has more than K goods, in the shares' partitions or in the allocation.
%
%   most_goods(K).

#defined most_goods/1.

:- most_goods(K), bundle(W,A,_), #count { G : in(W,G,A) } > K.

% A bundle may now be unable to take in a good beside it; see parts/leftovers.lp.
untidy(W) :- bundle(W,_,_).
