% Refinement: only the internal _in/3 is ordered by symmetry.lp. In in/3, agents of one type may swap bundles.
%
% So every allocation is a model, but a refutation needs only the ordered _in/3. If the division has a
% cover (see leftovers.lp), that is ordered in its place.

#defined _symmetry/2.

_seated(W)        :- _symmetry(W,safe), not _unseated(W), bundle(W,_,T), 2 { bundle(W,A,T) }.
_sorted(W)        :- _seated(W), not _covered(W).
_sorted(cover(W)) :- _seated(W), _covered(W).

% Each good goes to some agent of its bundle's type.
_for_type(W,G,T) :- _seated(W), _in(W,G,A), bundle(W,A,T).
1 { in(W,G,A) : bundle(W,A,T) } 1 :- _for_type(W,G,T).

% Neighbours in a bundle go to the same agent, and no agent gets two roots. So she gets one whole bundle.
_border(W,G,H) :- _seated(W), _link(G,H), G < H, _in(W,G,A), not _in(W,H,A).
_mates(W,G,H)  :- _seated(W), _link(G,H), G < H, not _border(W,G,H).
:- _mates(W,G,H), in(W,G,A), not in(W,H,A).
:- _seated(W), not complete, bundle(W,A,_), #count { G : _is_root(W,G), in(W,G,A) } > 1.

% A complete graph has no links to follow, so each agent A takes the seat of some agent B. That costs
% goods times agents squared; past a million rules, the division is left unordered.
1 { _seat(W,B,A) : bundle(W,A,T) } 1 :- _seated(W), complete, bundle(W,B,T).
:- _seated(W), bundle(W,A,_), 2 { _seat(W,B,A) }.
:- _seat(W,B,A), _in(W,G,B), not in(W,G,A).
_unseated(W) :- complete, _goods(M), bundle(W,_,_), N = #count { A : bundle(W,A,_) }, M > 10**6/N/N.
