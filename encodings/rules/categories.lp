% No bundle has more than K goods of the category C, in the shares' partitions or in the allocation.
%
%   category(C,K).  in_category(G,C).

#defined category/2. #defined in_category/2.

:- category(C,K), bundle(W,A,_), #count { G : in(W,G,A), in_category(G,C) } > K.

% A bundle may now be unable to take in a good beside it; see parts/leftovers.lp.
untidy(W) :- bundle(W,_,_).
