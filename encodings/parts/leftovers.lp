% Refinement: no left-over good touches a bundle.
%
% A good never harms a bundle, so it may as well join its neighbour's.

#defined untidy/1.

tidy(W) :- leftovers = apart, not chores, bundle(W,_,_), not untidy(W).
:- tidy(W), link(G,H), taken(W,G), not taken(W,H).
:- tidy(W), complete, taken(W,_), good(H), not taken(W,H).
