% Every type's share, and then a maximin share allocation or the fact that there is none.
%
%   clingo solve.lp INSTANCE.lp [YOUR-RULES.lp] --quiet=1
%
% For the instance, see parts/instance.lp. Only the model before OPTIMUM FOUND is the answer. It
% shows `found` with assign(G,A), or `none`; and part(T,G,A), the partition that shows T's share.

_sought(T) :- _type(T).

#include "parts/instance.lp".
#include "parts/switches.lp".
#include "parts/connected-bundles.lp".
#include "parts/own-rules.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".
#include "parts/optimum.lp".
#include "parts/allocation.lp".
#include "parts/notions.lp".  % for the files in notions/

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/seats.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
