% The core: disjoint connected bundles that are worth enough.
%
% This is basic/decide.lp with one more argument. A program may need several allocations at once
% (one to show each type's share, and the final one), so each is made in a world W of its own.
% The including file gives
%
%   bundle(W,A,T)   in world W, agent A gets a bundle that is valued as type T does
%   active(W)       world W allocates goods
%   need(T,X)       such a bundle must be worth X
%
% and gets in(W,G,A): in world W, good G goes to agent A. Other parts may give
%
%   lined(G), rooted(W,A)   symmetry.lp picks the root among these goods, and has done so for A
%   short(T,I)              levels.lp lowers the need by 2**I
%   large                   large-numbers.lp adds up the values in this file's place

#defined lined/1. #defined rooted/2. #defined short/2. #defined large/0.

% Generate
{ in(W,G,A) : bundle(W,A,_) } 1 :- active(W), good(G).
{ root(W,G,A) : in(W,G,A), not lined(G) } 1 :- bundle(W,A,_), not rooted(W,A), not complete.

% Define. With `near` written into `reach`, the grounder may join `in` before `link`, which is quadratic.
taken(W,G)   :- in(W,G,_).
reach(W,G,A) :- root(W,G,A), connectivity != edge, not complete.
reach(W,G,A) :- near(W,G,A), in(W,G,A).
near(W,H,A)  :- reach(W,G,A), link(G,H).

% Test. The form `not #sum {...} >= X` stays right nearer to 2**31 than `#sum {...} < X` does.
:- chores, active(W), good(G), not taken(W,G).
:- connectivity != edge, not complete, in(W,G,A), not reach(W,G,A).
:- not large, active(W), bundle(W,A,T), need(T,X),
   not #sum { V,G : in(W,G,A), value(T,G,V) ; 2**I,I,short : short(T,I) } >= X.

% With -c connectivity=edge, each good but the root has a parent in its bundle, and #edge forbids
% cycles of parents. An allocation then has one answer set per spanning forest.
1 { parent(W,G,H) : link(G,H) } 1 :- connectivity = edge, not complete, taken(W,G), not root(W,G,_).
:- parent(W,G,H), in(W,G,A), not in(W,H,A).
#edge ((W,G),(W,H)) : parent(W,G,H).
