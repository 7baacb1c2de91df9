% Envy-free up to one item: each envy ends when some good leaves the envied bundle, or some chore her own.
%
%   clingo decide.lp notions/ef1.lp INSTANCE.lp

_notion. _allocate_all.

_compared(ef1(A,B),A,B) :- _rivals(A,B).
_demand(ef1(A,B))       :- _rivals(A,B).
{ _spared(ef1(A,B),G) : _gets(G,B) ; _spared(ef1(A,B),G) : _gets(G,A), chores } 1 :- _rivals(A,B).
