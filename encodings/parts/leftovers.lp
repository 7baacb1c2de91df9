% Refinement: no left-over good touches a bundle. A good never harms a bundle, so it may as well join one.
%
% A world that is held to this is tidy. A rule of yours may need a good left over, so by default it
% is not the world W that is tidy, but one more, its cover. W is that with any goods dropped, and the core
% tests both. Every allocation has a cover, so none is lost, and to refute the cover is to refute W.
%
% The files in rules/ say _ruled: their bundles may be unable to grow.

#defined untidy/1. #defined _ruled/0. #defined _leftovers/2.

_tidy(W)        :- _leftovers(W,apart), not untidy(W), not _ruled.
_covered(W)     :- _leftovers(W,safe), not _all_given(W), not _ruled.
_tidy(cover(W)) :- _covered(W).

_bundle(cover(W),A,T) :- _covered(W), _bundle(W,A,T).
_waived(cover(W))     :- _covered(W), _waived(W).
{ _dropped(W,G) }     :- _covered(W), _taken(cover(W),G).
_in(W,G,A)            :- _covered(W), _in(cover(W),G,A), not _dropped(W,G).

:- _tidy(W), _active(W), _link(G,H), _taken(W,G), not _taken(W,H).
:- _tidy(W), _active(W), complete, _taken(W,_), good(H), not _taken(W,H).
