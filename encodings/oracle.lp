% decide.lp for a solver that stays alive from one question to the next. It is grounded once; each
% question then sets its threshold through assumptions on short/2 (see parts/levels.lp).

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

sought(T) :- type(T).
bundle(allocation,A,T) :- agent(A,T).
active(allocation).

assign(G,A) :- in(allocation,G,A).
#show assign/2.

#include "parts/instance.lp".
#include "parts/core.lp".
#include "parts/levels.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
