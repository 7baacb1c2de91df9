% Every maximin share allocation, exactly once.
%
%   clingo enumerate.lp INSTANCE.lp [YOUR-RULES.lp] --opt-mode=optN --project --quiet=1 0
%
% For the instance, see parts/instance.lp. Each optimal model shows one allocation as assign(G,A).
% If there is no allocation, the only optimal model shows `none`.

#const connectivity = reach.  % or edge
#const symmetry = off.        % or on: do not tell agents of one type apart
#const leftovers = any.       % or apart: no left-over good is adjacent to an allocated one

_sought(T) :- _type(T).

% Here the constants only say which allocations to list. So they hold under any rules, and do not change the shares.
_symmetry(allocation,on) :- symmetry = on.
_symmetry(W,safe)        :- bundle(W,_,_), (W,symmetry) != (allocation,on).
_maximal(allocation)     :- leftovers = apart.
_leftovers(W,safe)       :- bundle(W,_,_), (W,leftovers) != (allocation,apart).

% Counting up to symmetry needs every good in the line.
_whole_line :- symmetry = on.

% The levels are the same in all optimal models, so only the allocation tells them apart.
#project _answer/2.
#project _short/2.
#project found/0.

#include "parts/instance.lp".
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
