% Refinement: constraints that follow from the core, but that clingo would be slow to learn.
%
% They hold in a world whose N bundles all have one type.

#defined unbounded/1.

mixed(W)     :- bundle(W,_,_), 2 <= #count { T : bundle(W,_,T) }.
uniform(W,T) :- holders(N), N > 1, bundle(W,_,T), not mixed(W), not unbounded(T), N = #count { A : bundle(W,A,T) }.

% The goods must meet N needs, and those outside a bundle N-1. This caps each bundle. It is stated
% only where the products cannot overflow.
huge(T)     :- not large, holders(N), need(T,X), |X| > 2**28/N.
capped(W,T) :- uniform(W,T), not huge(T).
:- not large, active(W), capped(W,T), need(T,X), holders(N), not #sum { V,G : value(T,G,V) } >= N*X.
:- not large, active(W), capped(W,T), need(T,X), holders(N), bundle(W,A,T),
   not #sum { V,G : not in(W,G,A), value(T,G,V) ; (K-1)*2**I,I,short : short(T,I), holders(K) } >= (N-1)*X.

% A good that is worth less than the need shares its bundle with a neighbour. This names no agent,
% so clingo learns it once and not for each of them. It pays where there are few neighbours.
secluded(G)     :- not chores, not complete, good(G), not 3 { link(G,H) }.
pair(W,G,H)     :- uniform(W,_), secluded(G), link(G,H).
parted(W,G,H)   :- pair(W,G,H), in(W,G,A), not in(W,H,A).
together(W,G,H) :- pair(W,G,H), taken(W,G), not parted(W,G,H).
:- together(W,G,H), in(W,H,A), not in(W,G,A).
alone(W,T,G)    :- uniform(W,T), secluded(G), taken(W,G), not together(W,G,_).
:- not large, alone(W,T,G), need(T,X), not #sum { V : value(T,G,V) ; 2**I,I,short : short(T,I) } >= X.
