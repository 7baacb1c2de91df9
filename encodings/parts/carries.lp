% Addition with carries, as on paper. The including file gives
%
%   claim(C)          C is a sum of terms
%   term(C,P,D,Key)   one of them: the signed digit D at place P
%   binding(C)        the sum must not be negative

% The carry into each place but the lowest is guessed in binary, counted from -R.
carry_bit(2**I) :- large, carry_limit(R), I = 0..29, 2**I <= R.
{ carry(C,P,B) : carry_bit(B) } :- claim(C), layout(_,Top), P = 1..Top.

% A carry adds to its own place, and takes the base times as much from the place below.
term(C,P,-R,in)            :- claim(C), layout(_,Top), P = 1..Top, carry_limit(R).
term(C,P,B,in(B))          :- carry(C,P,B).
term(C,P-1,R*2**K,out)     :- claim(C), layout(K,Top), P = 1..Top, carry_limit(R).
term(C,P-1,-B*2**K,out(B)) :- carry(C,P,B), layout(K,_).

% Below the top, what stays in a place is a proper digit. That leaves just one right guess.
:- claim(C), layout(K,Top), P = 0..Top-1, not 0 <= #sum { D,Key : term(C,P,D,Key) } <= 2**K-1.

% So the top place has the sign of the whole sum.
:- binding(C), layout(_,Top), not #sum { D,Key : term(C,Top,D,Key) } >= 0.
