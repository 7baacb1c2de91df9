% Disjoint bundles. A program may need several allocations at once (one to show each type's
% share, and the final one), so each is made in a world W of its own. The including file gives
%
%   bundle(W,A,T)   in world W, agent A gets a bundle that is valued as type T does
%   active(W)       world W allocates goods
%
% and gets in(W,G,A): in world W, good G goes to agent A.

{ in(W,G,A) : bundle(W,A,_) } 1 :- active(W), good(G).

taken(W,G) :- in(W,G,_).
:- chores, active(W), good(G), not taken(W,G).

% A good never harms a bundle, so one that is left over may as well join a neighbour's.
#defined tidy/1.  #defined untidy/1.
tidy(W) :- leftovers = apart, not chores, bundle(W,_,_), not untidy(W).
:- tidy(W), link(G,H), taken(W,G), not taken(W,H).
:- tidy(W), complete, next(G,H), taken(W,G), not taken(W,H).
:- tidy(W), complete, next(H,G), taken(W,G), not taken(W,H).

% The root of a bundle is its first good.
earlier(W,H,A) :- next(G,H), in(W,G,A).
earlier(W,H,A) :- next(G,H), earlier(W,G,A).
root(W,G,A)    :- in(W,G,A), not earlier(W,G,A).

% Symmetry breaking: agents of one type take their bundles in the order of the roots, the empty
% ones last. It is unsound for two agents whom a question tells apart.
#defined distinct/2.
sorted(W)   :- symmetry = on, bundle(W,_,_).
twin(W,A,B) :- bundle(W,A,T), B = #min { X : bundle(W,X,T), X > A }, bundle(W,B,T).
:- sorted(W), twin(W,A,B), not distinct(W,B), in(W,G,B), not earlier(W,G,A).

fault(option) :- symmetry != on, symmetry != off.
fault(option) :- leftovers != apart, leftovers != any.
fault(option) :- connectivity != reach, connectivity != edge.
said :- fault(option), fault(A_constant_has_an_unknown_value),
        |A_constant_has_an_unknown_value| < 0.

#include "connectivity.lp".
#include "sums.lp".
#include "company.lp".
