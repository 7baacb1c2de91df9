% No bundle has both G and H, in the shares' partitions or in the allocation.
%
%   conflict(G,H).

#defined conflict/2.
_loaded("rules/conflicts.lp").

:- conflict(G,H), _in(W,G,A), _in(W,H,A).
_ruled.

_fault(a_conflict_names_an_unknown_good(G)) :- conflict(G,_), not good(G).
_fault(a_conflict_names_an_unknown_good(G)) :- conflict(_,G), not good(G).
