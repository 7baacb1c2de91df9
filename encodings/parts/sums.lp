% Every bundle is worth what its type needs. The need of type T is the sum of
%
%   need(T,P,D)    a constant, as the digit D at place P, and
%   raised(T,I)    2**I for each bit that is set, where the need is a variable (see levels.lp).
%
% Sums are written `not #sum {...} >= X`, because `#sum {...} < X` goes wrong sooner near 2**31.
% Their tuples hold the good, or equal values would be counted once.

#defined raised/2.  #defined bit/4.

:- not large, active(W), bundle(W,A,T), need(T,0,X),
   not #sum { V,good(G) : in(W,G,A), digit(T,G,0,V) ; -(2**I),bit(I) : raised(T,I) } >= X.

% Redundant: if all N agents have one type, the goods outside a bundle must meet the other N-1
% needs. This caps each bundle, and is stated only where the products cannot overflow.
uniform(W,T) :- agents(N), N > 1, bundle(W,_,T), bundle(W,A,T) : agent(A,_).
huge(T)      :- agents(N), need(T,_,D), |D| > 2**28/N.
huge(T)      :- agents(N), bit(T,_,_,D), D > 2**28/N.
capped(W,T)  :- uniform(W,T), not huge(T).

:- not large, active(W), capped(W,T), bundle(W,A,T), need(T,0,X), agents(N),
   not #sum { V,good(G) : not in(W,G,A), digit(T,G,0,V) ;
              (1-K)*2**I,bit(I) : raised(T,I), agents(K) } >= (N-1)*X.

% Redundant: nor can the need exceed the average.
:- not large, active(W), capped(W,T), need(T,0,X), agents(N),
   not #sum { V,good(G) : digit(T,G,0,V) ; -K*2**I,bit(I) : raised(T,I), agents(K) } >= N*X.

% The same three constraints on large numbers, as claims for carries.lp.
claim(own(W,A),T,1)     :- large, bundle(W,A,T).
claim(rest(W,A),T,N-1)  :- large, capped(W,T), bundle(W,A,T), agents(N).
claim(all(W),T,N)       :- large, capped(W,T), agents(N).

term(own(W,A),P,D,good(G))  :- claim(own(W,A),T,_),  digit(T,G,P,D), in(W,G,A).
term(rest(W,A),P,D,good(G)) :- claim(rest(W,A),T,_), digit(T,G,P,D), not in(W,G,A).
term(all(W),P,D,good(G))    :- claim(all(W),T,_),    digit(T,G,P,D).
term(C,P,-Times*D,need)     :- claim(C,T,Times), need(T,P,D).
term(C,P,-Times*D,bit(I))   :- claim(C,T,Times), bit(T,I,P,D), raised(T,I).

claim(C) :- claim(C,_,_).
binding(own(W,A))  :- active(W), claim(own(W,A)).
binding(rest(W,A)) :- active(W), claim(rest(W,A)).
binding(all(W))    :- active(W), claim(all(W)).

#include "carries.lp".
