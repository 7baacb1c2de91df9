% Every type's share, and then a maximin share allocation or the fact that there is none.
%
%   clingo solve.lp INSTANCE.lp --quiet=1
%
% For the instance, see parts/instance.lp. Only the model before OPTIMUM FOUND is the answer. It
% shows `found` with assign(G,A), or `none`; and part(T,G,A), the partition that shows T's share.

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

#defined notion/1. #defined singled_out/1.
sought(T) :- type(T).
reuse(T)  :- type(T), not 2 { type(U) }, not notion(_), not singled_out(_), not share_parts(_).

#include "parts/instance.lp".
#include "parts/core.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".
#include "parts/optimum.lp".
#include "parts/allocation.lp".
#include "parts/notions.lp".  % for the files in notions/

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
