% decide.lp for a solver that stays alive from one question to the next. It is grounded once; each
% question then sets the bits of its thresholds and its restriction through assumptions.

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

sought(T) :- type(T).
bundle(allocation,A,T) :- agent(A,T).
active(allocation).

#include "parts/instance.lp".
#include "parts/bundles.lp".
#include "parts/levels.lp".

assign(G,A) :- in(allocation,G,A).
#show assign/2.
