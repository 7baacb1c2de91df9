% Disjoint connected bundles that are worth enough.
%
% This is basic/decide.lp with one more argument. A program may divide the goods several times at once:
% into a partition for each type, which shows its share, and into the allocation. The argument W says
% which of these divisions is meant. The including file gives
%
%   bundle(W,A,T)     in division W, agent A gets a bundle that is valued as type T does
%   _threshold(T,X)   such a bundle must be worth X
%   _waived(W)        but in division W, any disjoint connected bundles will do
%
% and gets in(W,G,A): in division W, good G goes to agent A. Inside, the bundles are _in/3, which
% differs from in/3 only where seats.lp lets agents swap. Other parts may give
%
%   _lined(G), _rooted(W,A)   symmetry.lp picks the root among these goods, and has done so for A
%   _covered(W)               leftovers.lp takes over deriving _in/3
%   _seated(W)                seats.lp takes over deriving in/3
%   _short(T,I)               levels.lp lowers the threshold by 2**I
%   _large                    large-numbers.lp takes over adding up the values
%   _halted                   fault-checks.lp is about to stop the run

#defined _waived/1. #defined _lined/1. #defined _rooted/2. #defined _covered/1. #defined _seated/1.
#defined _short/2. #defined _large/0. #defined _halted/0. #defined _parent/3.

_bundle(W,A,T) :- bundle(W,A,T), not _halted.
_active(W)     :- _bundle(W,_,_), not _waived(W).
_all_given(W)  :- bundle(W,_,_), chores.
in(W,G,A)      :- bundle(W,A,_), not _seated(W), _in(W,G,A).

% Generate
{ _in(W,G,A) : _bundle(W,A,_) } 1 :- _bundle(W,_,_), not _covered(W), good(G).
{ _root(W,G,A) : _in(W,G,A), not _lined(G) } 1 :- _bundle(W,A,_), not _rooted(W,A), not complete.

% Define. With _near written into _reach, the grounder may join _in before _link, which is quadratic.
_taken(W,G)   :- _in(W,G,_).
_is_root(W,G) :- _root(W,G,_).
_reach(W,G,A) :- _root(W,G,A), connectivity != edge, not complete.
_reach(W,G,A) :- _near(W,G,A), _in(W,G,A).
_near(W,H,A)  :- _reach(W,G,A), _link(G,H).

% Test. The form `not #sum {...} >= X` stays right nearer to 2**31 than `#sum {...} < X` does.
:- _all_given(W), _active(W), good(G), not _taken(W,G).
:- connectivity != edge, not complete, _in(W,G,A), not _reach(W,G,A).
:- not _large, _active(W), _bundle(W,A,T), _threshold(T,X),
   not #sum { V,G : _in(W,G,A), value(T,G,V) ; 2**I,I,short : _short(T,I) } >= X.

% With -c connectivity=edge, each good but the root has a parent in its bundle, and #edge forbids
% cycles of parents. An allocation then has one answer set per spanning forest.
1 { _parent(W,G,H) : _link(G,H) } 1 :- connectivity = edge, not complete, _taken(W,G), not _is_root(W,G).
:- _parent(W,G,H), _in(W,G,A), not _in(W,H,A).
#edge ((W,G),(W,H)) : _parent(W,G,H).
