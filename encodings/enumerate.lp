% Every maximin share allocation, exactly once.
%
%   clingo enumerate.lp INSTANCE.lp --opt-mode=optN --project --quiet=1 0
%
% For the instance, see parts/instance.lp. Each optimal model shows one allocation as assign(G,A).
% If there is no allocation, the only optimal model shows `none`.

#const connectivity = reach.  % or edge
#const symmetry = off.        % or on: do not tell agents of one type apart
#const leftovers = any.       % or apart: no left-over good is adjacent to an allocated one

#include "parts/whole.lp".

% One partition per share is enough.
sorted(partition(T)) :- type(T).
tidy(partition(T))   :- type(T), not chores.

% The levels are the same in all optimal models, so only the allocation tells them apart.
#project assign/2.
#project raised/2.
#project active/1.
