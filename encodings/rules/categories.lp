% No bundle has more than K goods of the category C, in the shares' partitions or in the allocation.
%
%   category(C,K).  in_category(G,C).

#defined category/2. #defined in_category/2.
_loaded("rules/categories.lp").

:- category(C,K), _bundle(W,A,_), #count { G : _in(W,G,A), in_category(G,C) } > K.
_ruled.

_fault(this_is_not_a_number_of_goods(K))    :- category(_,K), K > 2147483647.
_fault(a_category_names_an_unknown_good(G)) :- in_category(G,_), not good(G).
_fault(a_good_is_in_an_unknown_category(C)) :- in_category(_,C), 0 { category(C,K) } 0.
