% Envy-free: nobody values another's bundle above her own, and all goods are allocated.
%
%   clingo decide.lp notions/ef.lp INSTANCE.lp

notion(ef). allocate_all.

compared(ef(A,B),A,B) :- rivals(A,B).
demand(ef(A,B))       :- rivals(A,B).
