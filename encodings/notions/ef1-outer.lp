% Envy-free up to one outer item: as ef1.lp, with an item whose bundle is connected or empty without it.
%
%   clingo decide.lp notions/ef1-outer.lp INSTANCE.lp

_notion. _allocate_all.

_compared(outer(A,B),A,B) :- _rivals(A,B).
_demand(outer(A,B))       :- _rivals(A,B).
{ _spared(outer(A,B),G) : _gets(G,B) ; _spared(outer(A,B),G) : _gets(G,A), chores } 1 :- _rivals(A,B).

% X's bundle is the one that loses an item. Its other items must all be reached from one of them.
_loses(A,B,X)   :- _spared(outer(A,B),G), X = (A;B), _gets(G,X), not complete.
_remains(A,B,G) :- _loses(A,B,X), _gets(G,X), not _spared(outer(A,B),G).
{ _anchor(A,B,G) : _remains(A,B,G) } 1 :- _rivals(A,B).
_anchored(A,B,G) :- _anchor(A,B,G).
_anchored(A,B,H) :- _anchored(A,B,G), _link(G,H), _remains(A,B,H).
:- _remains(A,B,G), not _anchored(A,B,G).
