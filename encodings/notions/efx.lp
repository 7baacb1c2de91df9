% Envy-free up to any item: each envy ends when any good that she values above 0 leaves the envied bundle.
%
%   clingo decide.lp notions/efx.lp INSTANCE.lp
%
% Likewise when any chore that costs her something leaves her own.

_notion. _allocate_all.

% To A, it is a relief if G leaves X's bundle.
_relief(A,B,G,B) :- _rivals(A,B), agent(A,T), _piece(T,G,_,D), D > 0.
_relief(A,B,G,A) :- _rivals(A,B), agent(A,T), _piece(T,G,_,D), D < 0.

_compared(efx(A,B,G),A,B) :- _relief(A,B,G,_).
_spared(efx(A,B,G),G)     :- _relief(A,B,G,_).
_demand(efx(A,B,G))       :- _relief(A,B,G,X), _gets(G,X).
