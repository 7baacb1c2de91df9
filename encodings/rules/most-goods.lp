% No bundle has more than K goods, in the shares' partitions or in the allocation.
%
%   most_goods(K).
%
% A rule of yours would read in/3 and bundle/3. This one treats all agents alike, so it can read the
% ordered _in/3, which is faster. It must then say _ruled; see parts/leftovers.lp.

#defined most_goods/1.
_loaded("rules/most-goods.lp").

:- most_goods(K), _bundle(W,A,_), #count { G : _in(W,G,A) } > K.
_ruled.

_fault(this_is_not_a_number_of_goods(K)) :- most_goods(K), K > 2147483647.
