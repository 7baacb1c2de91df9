% Envy-free up to one outer item: as ef1.lp, with an item whose bundle is connected or empty without it.
%
%   clingo decide.lp notions/ef1-outer.lp INSTANCE.lp

notion(ef1_outer). allocate_all.

compared(outer(A,B),A,B) :- rivals(A,B).
demand(outer(A,B))       :- rivals(A,B).
{ spared(outer(A,B),G) : assign(G,B) ; spared(outer(A,B),G) : assign(G,A), chores } 1 :- rivals(A,B).

% X's bundle is the one that loses an item. Its other items must all be reached from one of them.
loses(A,B,X)   :- spared(outer(A,B),G), X = (A;B), assign(G,X), not complete.
remains(A,B,G) :- loses(A,B,X), assign(G,X), not spared(outer(A,B),G).
{ anchor(A,B,G) : remains(A,B,G) } 1 :- rivals(A,B).
anchored(A,B,G) :- anchor(A,B,G).
anchored(A,B,H) :- anchored(A,B,G), link(G,H), remains(A,B,H).
:- remains(A,B,G), not anchored(A,B,G).
