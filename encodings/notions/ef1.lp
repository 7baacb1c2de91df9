% Envy-free up to one item: each envy ends when some good leaves the envied bundle, or some chore her own.
%
%   clingo decide.lp notions/ef1.lp INSTANCE.lp

notion(ef1). allocate_all.

compared(ef1(A,B),A,B) :- rivals(A,B).
demand(ef1(A,B))       :- rivals(A,B).
{ spared(ef1(A,B),G) : assign(G,B) ; spared(ef1(A,B),G) : assign(G,A), chores } 1 :- rivals(A,B).
