% Refinement: numbers of any size, as digits that are added with carries.
%
% clingo's integers have 32 bits, and a #sum whose weights come near that limit is wrong or fails.
%
%   digits(K,Top).            the base is 2**K, and the places are 0 (the lowest) to Top
%   digit(T,G,P,D).           value(T,G,_) has the digit D at place P; zeros may be left out
%   threshold_digit(T,P,D).   likewise for threshold(T,_)
%
% The digits of a negative number are negative. Place Top holds all that is left of a number,
% so its digits may exceed the base.

#defined digits/2. #defined bit/4. #defined capped/2. #defined alone/3. #defined unbounded/1.

% Plain numbers that are too large to add safely are split here, with no help from the user.
plain(V)  :- value(_,_,V).
plain(X)  :- threshold(_,X).
too_large :- plain(V), V >  2**28.
too_large :- plain(V), V < -(2**28).
too_large :- type(T), #sum { |V|/4096+1,G : value(T,G,V) } > 2**16.

layout(K,Top) :- digits(K,Top).
layout(10,2)  :- not digits(_,_), too_large.
large         :- layout(_,_).

split(V,P,(V/2**(K*P)) \ 2**K) :- layout(K,Top), plain(V), P = 0..Top-1, K*P < 31.
split(V,Top,V/2**(K*Top))      :- layout(K,Top), plain(V), K*Top < 31.
digit(T,G,P,D)                 :- large, value(T,G,V), split(V,P,D), D != 0.
threshold_digit(T,P,D)         :- large, threshold(T,X), split(X,P,D).

% The need of type T, digit by digit. It is the threshold, unless large-levels.lp makes it a variable.
#defined sought/1.
need_digit(T,P,D) :- threshold_digit(T,P,D), type(T), not sought(T).

% The sums of core.lp and redundant.lp, as claims: some goods are worth so many times the need.
huge(T) :- holders(N), need_digit(T,_,D), |D| > 2**28/N.
claim(own(W,A),T,1)    :- large, bundle(W,A,T), not unbounded(T).
claim(rest(W,A),T,N-1) :- large, capped(W,T), bundle(W,A,T), holders(N).
claim(all(W),T,N)      :- large, capped(W,T), holders(N).

term(own(W,A),P,D,good(G))  :- claim(own(W,A),T,_),  digit(T,G,P,D), in(W,G,A).
term(rest(W,A),P,D,good(G)) :- claim(rest(W,A),T,_), digit(T,G,P,D), not in(W,G,A).
term(all(W),P,D,good(G))    :- claim(all(W),T,_),    digit(T,G,P,D).
term(C,P,-Times*D,need)     :- claim(C,T,Times), need_digit(T,P,D).
term(C,P,Times*D,short(I))  :- claim(C,T,Times), bit(T,I,P,D), short(T,I).

claim(C) :- claim(C,_,_).
binding(own(W,A))  :- active(W), claim(own(W,A)).
binding(rest(W,A)) :- active(W), claim(rest(W,A)).
binding(all(W))    :- active(W), claim(all(W)).

% A good alone is too little if it has a smaller digit in the top place.
:- alone(W,T,G), layout(_,Top),
   #sum { D,need : need_digit(T,Top,D) ; -D,I,short : short(T,I), bit(T,I,Top,D) ; -D,own : digit(T,G,Top,D) } > 0.

% Addition, as on paper. A claim C is a sum of terms term(C,P,D,Key), each a signed digit D at place
% P. If it is binding, the sum must not be negative.
%
% No carry from one place to the next is below -R, or reaches R. As R is a power of two, the first
% bit of a carry is its sign, and a small bound on the carry settles most of the others.
types(Y)             :- large, Y = #count { T : type(T) }.
carry_bound(M+3*N+2) :- large, goods(M), N = #max { X : agents(X) ; X : holders(X) ; Y : types(Y) }.
carry_limit(2**I)    :- carry_bound(B), I = 1..29, 2**(I-1) <= B, B < 2**I.
carry_bit(2**I)      :- carry_limit(R), I = 0..29, 2**I <= R.
{ carry(C,P,B) : carry_bit(B) } :- claim(C), layout(_,Top), P = 1..Top.

% A carry, counted from -R, adds to its own place, and takes the base times as much from the place below.
term(C,P,-R,in)            :- claim(C), layout(_,Top), P = 1..Top, carry_limit(R).
term(C,P,B,in(B))          :- carry(C,P,B).
term(C,P-1,R*2**K,out)     :- claim(C), layout(K,Top), P = 1..Top, carry_limit(R).
term(C,P-1,-B*2**K,out(B)) :- carry(C,P,B), layout(K,_).

% Below the top, what stays in a place is a proper digit. That leaves just one right guess.
:- claim(C), layout(K,Top), P = 0..Top-1, not 0 <= #sum { D,Key : term(C,P,D,Key) } <= 2**K-1.

% So the top place has the sign of the whole sum.
:- binding(C), layout(_,Top), not #sum { D,Key : term(C,Top,D,Key) } >= 0.
