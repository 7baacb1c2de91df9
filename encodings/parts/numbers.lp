% Numbers of any size. clingo's integers have 32 bits, and a #sum whose weights come near
% that limit is wrong or fails. Large numbers are therefore split into digits:
%
%   digits(K,Top).            the base is 2**K, and the places are 0 (the lowest) to Top
%   digit(T,G,P,D).           value(T,G,_) has the digit D at place P; zeros may be left out
%   threshold_digit(T,P,D).   likewise for threshold(T,_)
%
% The digits of a negative number are negative. Place Top holds all that is left of a number,
% so its digits may exceed the base.

#defined digits/2.

% Plain numbers that are too large to add safely are split here, with no help from the user.
plain(V)  :- value(_,_,V).
plain(X)  :- threshold(_,X).
too_large :- plain(V), V >  2**28.
too_large :- plain(V), V < -(2**28).
too_large :- type(T), #sum { |V|/4096+1,G : value(T,G,V) } > 2**16.

layout(K,Top) :- digits(K,Top).
layout(10,2)  :- not digits(_,_), too_large.
layout(10,0)  :- not digits(_,_), not too_large.
large         :- layout(_,Top), Top > 0.

split(V,P,(V/2**(K*P)) \ 2**K) :- plain(V), layout(K,Top), P = 0..Top-1, K*P < 31.
split(V,Top,V/2**(K*Top))      :- plain(V), layout(K,Top), K*Top < 31.

digit(T,G,P,D)         :- value(T,G,V), split(V,P,D), D != 0.
threshold_digit(T,P,D) :- threshold(T,X), split(X,P,D).

% No carry from one place to the next is below -R, or reaches R. As R is a power of two, the first
% bit of a carry is its sign, and a small bound on the carry settles most of the others.
carry_limit(2**I) :- goods(M), agents(N), I = 1..29, 2**(I-1) <= M+3*N+2, M+3*N+2 < 2**I.
