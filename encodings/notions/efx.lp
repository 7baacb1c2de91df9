% Envy-free up to any item: each envy ends when any good that she values above 0 leaves the envied bundle.
%
%   clingo decide.lp notions/efx.lp INSTANCE.lp
%
% Likewise when any chore that costs her something leaves her own.

notion(efx). allocate_all.

% To A, it is a relief if G leaves X's bundle.
relief(A,B,G,B) :- rivals(A,B), agent(A,T), piece(T,G,_,D), D > 0.
relief(A,B,G,A) :- rivals(A,B), agent(A,T), piece(T,G,_,D), D < 0.

compared(efx(A,B,G),A,B) :- relief(A,B,G,_).
spared(efx(A,B,G),G)     :- relief(A,B,G,_).
demand(efx(A,B,G))       :- relief(A,B,G,X), assign(G,X).
