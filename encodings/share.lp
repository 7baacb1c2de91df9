% One type's maximin share, by optimisation.
%
%   clingo share.lp INSTANCE.lp --quiet=1
%
% The instance (see parts/instance.lp) names the type with share_of(T); without that fact, every
% type's share is found. The optimum shows part(T,G,A): in T's partition, good G is in bundle A.

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

#defined share_of/1.
sought(T) :- share_of(T).
sought(T) :- type(T), not share_of(_).

fault(share_of) :- share_of(T), not type(T).
said :- fault(share_of), fault(The_fact_share_of_names_an_unknown_type),
        |The_fact_share_of_names_an_unknown_type| < 0.

#include "parts/shares.lp".
#include "parts/optimum.lp".
