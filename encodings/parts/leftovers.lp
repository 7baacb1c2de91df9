% Refinement: no left-over good touches a bundle. A good never harms a bundle, so it may as well join one.
%
% Such a division of the goods is called maximal. A rule of yours may need a good left over. So by default
% the division W itself need not be maximal. Only a second division must be, cover(W), from which W comes
% by dropping any goods. connected-bundles.lp tests both. Every allocation has a cover, so none is lost,
% and if no cover exists, neither does W. The fact untidy(W) exempts W from leftovers=apart.
%
% The files in rules/ say _ruled: their bundles may be unable to grow.

#defined untidy/1. #defined _ruled/0. #defined _leftovers/2.

_maximal(W)        :- _leftovers(W,apart), not untidy(W), not _ruled.
_covered(W)     :- _leftovers(W,safe), not _all_given(W), not _ruled.
_maximal(cover(W)) :- _covered(W).

_bundle(cover(W),A,T) :- _covered(W), _bundle(W,A,T).
_waived(cover(W))     :- _covered(W), _waived(W).
{ _dropped(W,G) }     :- _covered(W), _taken(cover(W),G).
_in(W,G,A)            :- _covered(W), _in(cover(W),G,A), not _dropped(W,G).

:- _maximal(W), _active(W), _link(G,H), _taken(W,G), not _taken(W,H).
:- _maximal(W), _active(W), complete, _taken(W,_), good(H), not _taken(W,H).
