% The switches. Unless you set one, every allocation is a model.
%
%   symmetry=on       drops the allocations in which agents of one type are out of order (symmetry.lp)
%   leftovers=apart   drops those in which a left-over good touches a bundle (leftovers.lp)
%
% `safe` reasons as these do, and drops nothing. `off` and `any` do without the idea altogether.

#const connectivity = reach.  % or edge
#const symmetry = safe.       % or on, off
#const leftovers = safe.      % or apart, any

_symmetry(W,symmetry)   :- bundle(W,_,_).
_leftovers(W,leftovers) :- bundle(W,_,_).
