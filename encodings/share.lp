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

#include "parts/instance.lp".
#include "parts/core.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".
#include "parts/optimum.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
