% Every type's share, and then a maximin share allocation or the fact that there is none.
%
%   clingo solve.lp INSTANCE.lp --quiet=1
%
% For the instance, see parts/instance.lp. Only the model before OPTIMUM FOUND is the answer. It
% shows `found` with assign(G,A), or `none`; and part(T,G,A), the partition that shows T's share.

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

#include "parts/whole.lp".
