% One type's maximin share, by optimisation.
%
%   clingo share.lp INSTANCE.lp [YOUR-RULES.lp] --quiet=1
%
% The instance (see parts/instance.lp) names the type with share_of(T); without that fact, every
% type's share is found. The optimum shows part(T,G,A): in T's partition, good G is in bundle A.

#defined share_of/1.
_sought(T) :- share_of(T).
_sought(T) :- _type(T), 0 { share_of(U) } 0.

#include "parts/instance.lp".
#include "parts/switches.lp".
#include "parts/connected-bundles.lp".
#include "parts/own-rules.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".
#include "parts/optimum.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/seats.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
