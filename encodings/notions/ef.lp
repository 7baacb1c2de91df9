% Envy-free: nobody values another's bundle above her own, and all goods are allocated.
%
%   clingo decide.lp notions/ef.lp INSTANCE.lp

_notion. _allocate_all.

_compared(ef(A,B),A,B) :- _rivals(A,B).
_demand(ef(A,B))       :- _rivals(A,B).
