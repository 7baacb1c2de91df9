% Refinement: numbers of any size, as digits that are added with carries.
%
% clingo's weights have 32 bits, and a #sum whose weights come near that limit is wrong or fails.
%
%   digits(K,Top).            the base is 2**K, and the places are 0 (the lowest) to Top
%   digit(T,G,P,D).           value(T,G,_) has the digit D at place P; zeros may be left out
%   threshold_digit(T,P,D).   likewise for threshold(T,_)
%
% The digits of a negative number are negative. Place Top holds all that is left of a number,
% so its digits may exceed the base.

#defined digits/2. #defined digit/4. #defined threshold_digit/3.
#defined _bit/4. #defined _capped/2. #defined _alone/3. #defined _unbounded/1. #defined _sought/1.

% Plain numbers that are too large to add safely are split here, with no help from the user.
_plain(V)  :- value(_,_,V), V <= 2147483647.
_plain(X)  :- threshold(_,X), X <= 2147483647.
_too_large :- _plain(V), V >  2**28.
_too_large :- _plain(V), V < -(2**28).
_too_large :- _type(T), #sum { |V|/4096+1,G : value(T,G,V), _plain(V) } > 2**16.

_layout(K,Top) :- digits(K,Top).
_layout(10,2)  :- 0 { digits(K,Top) } 0, _too_large.
_large         :- _layout(_,_).

% The sign stands apart, since clingo 5 and 6 divide negative numbers differently. The outer bars are
% for -2**31, whose absolute value wraps in clingo 5.
_sign(V,1)  :- _large, _plain(V), V >= 0.
_sign(V,-1) :- _large, _plain(V), V < 0.
_split(V,P,S*((|V|/2**(K*P)) \ 2**K)) :- _sign(V,S), _layout(K,Top), P = 0..Top-1, K*P < 31.
_split(V,Top,S*|(|V|/2**(K*Top))|)    :- _sign(V,S), _layout(K,Top), K*Top < 31.

% Where a number is given both ways, as `mmsasp encode` does, the plain one counts.
_digit(T,G,P,D)      :- digit(T,G,P,D), 0 { value(T,G,V) : value(T,G,V), V != 0 } 0.
_digit(T,G,P,D)      :- _large, value(T,G,V), _split(V,P,D), D != 0.
_stated_digit(T,P,D) :- threshold_digit(T,P,D), 0 { threshold(T,X) } 0.
_stated_digit(T,P,D) :- _large, threshold(T,X), _split(X,P,D).

% The threshold of type T, digit by digit. It is the stated one, unless large-levels.lp makes it a variable.
_threshold_digit(T,P,D) :- _stated_digit(T,P,D), _type(T), not _sought(T).

% The sums of connected-bundles.lp and redundant.lp, as claims: some goods are worth so many times the threshold.
_huge(T) :- _holders(N), _threshold_digit(T,_,D), N > 0, |D| > 2**28/N.
_claim(own(W,A),T,1)    :- _large, _bundle(W,A,T), not _unbounded(T).
_claim(rest(W,A),T,N-1) :- _large, _capped(W,T), _bundle(W,A,T), _holders(N).
_claim(all(W),T,N)      :- _large, _capped(W,T), _holders(N).

_term(own(W,A),P,D,good(G))   :- _claim(own(W,A),T,_),  _digit(T,G,P,D), _in(W,G,A).
_term(rest(W,A),P,D,good(G))  :- _claim(rest(W,A),T,_), _digit(T,G,P,D), not _in(W,G,A).
_term(all(W),P,D,good(G))     :- _claim(all(W),T,_),    _digit(T,G,P,D).
_term(C,P,-Times*D,threshold) :- _claim(C,T,Times), _threshold_digit(T,P,D).
_term(C,P,Times*D,short(I))   :- _claim(C,T,Times), _bit(T,I,P,D), _short(T,I).

_claim(C) :- _claim(C,_,_).
_binding(own(W,A))  :- _active(W), _claim(own(W,A)).
_binding(rest(W,A)) :- _active(W), _claim(rest(W,A)).
_binding(all(W))    :- _active(W), _claim(all(W)).

% A good alone is too little if it has a smaller digit in the top place.
:- _alone(W,T,G), _layout(_,Top),
   #sum { D,threshold : _threshold_digit(T,Top,D) ; -D,I,short : _short(T,I), _bit(T,I,Top,D) ;
          -D,own : _digit(T,G,Top,D) } > 0.

% Addition, as on paper. A claim C is a sum of terms _term(C,P,D,Key), each a signed digit D at place
% P. If it is binding, the sum must not be negative.
%
% No carry from one place to the next is below -R, or reaches R. As R is a power of two, the first
% bit of a carry is its sign, and a small bound on the carry settles most of the others.
#defined notion/1.
_carry_room(2**(28-K)-1) :- notion(_), _layout(K,_).  % a user's own sum may have any number of terms
_types(Y)            :- _large, Y = #count { T : _type(T) }.
_carry_room(M+3*N+2) :- _large, _goods(M), N = #max { X : _agents(X) ; X : _holders(X) ; Y : _types(Y) }.
_carry_limit(2**I)   :- _large, B = #max { X : _carry_room(X) }, I = 1..29, 2**(I-1) <= B, B < 2**I.
_carry_bit(2**I)     :- _carry_limit(R), I = 0..29, 2**I <= R.
{ _carry(C,P,B) : _carry_bit(B) } :- _claim(C), _layout(_,Top), P = 1..Top.

% A carry, counted from -R, adds to its own place, and takes the base times as much from the place below.
_term(C,P,-R,in)            :- _claim(C), _layout(_,Top), P = 1..Top, _carry_limit(R).
_term(C,P,B,in(B))          :- _carry(C,P,B).
_term(C,P-1,R*2**K,out)     :- _claim(C), _layout(K,Top), P = 1..Top, _carry_limit(R).
_term(C,P-1,-B*2**K,out(B)) :- _carry(C,P,B), _layout(K,_).

% Below the top, what stays in a place is a proper digit. That leaves just one right guess.
:- _claim(C), _layout(K,Top), P = 0..Top-1, not 0 <= #sum { D,Key : _term(C,P,D,Key) } <= 2**K-1.

% So the top place has the sign of the whole sum.
:- _binding(C), _layout(_,Top), not #sum { D,Key : _term(C,Top,D,Key) } >= 0.
