% Makes it safe for your own rules to read and to derive assign/2 and in/3.

#defined _for_type/3. #defined bundle/3. #defined in/3.

% A program about shares alone has no allocation. It gets a free one, so that no rule on that changes a share.
_has_allocation :- bundle(allocation,_,_).
{ assign(G,A) : agent(A,_) } 1 :- not _has_allocation, good(G).

% A rule with one of them in its head, such as the fact assign(1,2), acts as a constraint: what it
% derives must also have been guessed. Otherwise the tests of connected-bundles.lp would never see it.
_has_bundle(W,A) :- bundle(W,A,_).
:- _has_allocation, assign(G,A), not in(allocation,G,A).
:- bundle(W,_,_), not _seated(W), in(W,G,A), not _in(W,G,A).
:- _seated(W), in(W,G,A), bundle(W,A,T), not _for_type(W,G,T).
:- in(W,G,A), not _has_bundle(W,A).
