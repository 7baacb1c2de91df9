% Refinement: constraints that follow from connected-bundles.lp, but that clingo would be slow to learn.
%
% They hold in a division whose N bundles all have one type. If it has a cover (see leftovers.lp), they
% are stated for the cover only.

#defined _unbounded/1.

_uniform(W,T) :- _holders(N), N > 1, _bundle(W,_,T), not _covered(W), not _unbounded(T),
                 N = #count { A : _bundle(W,A,T) }, N = #count { A : _bundle(W,A,_) }.

% All goods together must be worth N times the threshold, and those outside a bundle N-1 times. This caps
% each bundle's value. It is stated only where the products cannot overflow.
_huge(T)     :- not _large, _holders(N), _threshold(T,X), |X| > 2**28/N.
_capped(W,T) :- _uniform(W,T), not _huge(T).
:- not _large, _active(W), _capped(W,T), _threshold(T,X), _holders(N), not #sum { V,G : value(T,G,V) } >= N*X.
:- not _large, _active(W), _capped(W,T), _threshold(T,X), _holders(N), _bundle(W,A,T),
   not #sum { V,G : not _in(W,G,A), value(T,G,V) ; (K-1)*2**I,I,short : _short(T,I), _holders(K) } >= (N-1)*X.

% A good that is worth less than the threshold shares its bundle with a neighbour. This names no agent,
% so clingo learns it once and not for each of them. It pays where there are few neighbours.
_secluded(G)      :- not chores, not complete, good(G), not 3 { _link(G,H) }.
_pair(W,G,H)      :- _uniform(W,_), _secluded(G), _link(G,H).
_parted(W,G,H)    :- _pair(W,G,H), _in(W,G,A), not _in(W,H,A).
_together(W,G,H)  :- _pair(W,G,H), _taken(W,G), not _parted(W,G,H).
_accompanied(W,G) :- _together(W,G,_).
:- _together(W,G,H), _in(W,H,A), not _in(W,G,A).
_alone(W,T,G) :- _uniform(W,T), _active(W), _secluded(G), _taken(W,G), not _accompanied(W,G).
:- not _large, _alone(W,T,G), _threshold(T,X), not #sum { V : value(T,G,V) ; 2**I,I,short : _short(T,I) } >= X.
