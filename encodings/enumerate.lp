% Every maximin share allocation, exactly once.
%
%   clingo enumerate.lp INSTANCE.lp --opt-mode=optN --project --quiet=1 0
%
% For the instance, see parts/instance.lp. Each optimal model shows one allocation as assign(G,A).
% If there is no allocation, the only optimal model shows `none`.

#const connectivity = reach.  % or edge
#const symmetry = off.        % or on: do not tell agents of one type apart
#const leftovers = any.       % or apart: no left-over good is adjacent to an allocated one

sought(T) :- type(T).

% One partition per share is enough.
sorted(partition(T)) :- type(T).
tidy(partition(T))   :- type(T), not chores, not untidy(partition(T)).
#defined untidy/1.

% Here the option says what to count, so it holds under any rules.
tidy(allocation) :- leftovers = apart, not chores.

% Counting up to symmetry needs every good in the line.
line_all :- symmetry = on.

% The levels are the same in all optimal models, so only the allocation tells them apart.
#project assign/2.
#project short/2.
#project active/1.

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
