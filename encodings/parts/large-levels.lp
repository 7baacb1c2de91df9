% Refinement: levels of any size, for large-numbers.lp.
%
%   _bit(T,I,P,D)   _short(T,I) takes the digit D off place P
%
% The starting threshold has the highest digit in each lower place, so subtracting bits never borrows.

_threshold_digit(T,P,2**K-1) :- _sought(T), _layout(K,Top), P = 0..Top-1.
_bit(T,I,I/K,2**(I\K))       :- _sought(T), _layout(K,Top), I = 0..K*Top-1.

% In units of the top place, all values add up to less than U, and the negative ones to -Z at least.
_above(T,U+M) :- _sought(T), _layout(_,Top), _goods(M), U = #sum { D,G : _digit(T,G,Top,D) }.
_below(T,0)   :- _sought(T), _large, not chores.
_below(T,Z+M) :- _sought(T), _layout(_,Top), _goods(M), chores, Z = #sum { -D,G : _digit(T,G,Top,D), D < 0 }.

_average(T,U/N)           :- _above(T,U), _holders(N), N > 0, U >= 0.
_average(T,-((N-1-U)/N))  :- _above(T,U), _holders(N), N > 0, U < 0.
_threshold_digit(T,Top,X) :- _average(T,X), _layout(_,Top).
_bit(T,K*Top+I,Top,2**I)  :- _average(T,X), _below(T,Z), _layout(K,Top), I = 0..29, 2**I <= X+Z.
_huge(T)                  :- _holders(N), _bit(T,_,_,D), N > 0, D > 2**28/N.
{ _short(T,I) } :- _bit(T,I,_,_).

% For optimum.lp: one priority per place, and the level is the value of the worst bundle.
#defined _rank/2. #defined _worst/2.
#minimize { D@2**20+R*(Top+1)+P,T,I          : _short(T,I), _bit(T,I,P,D), _rank(T,R), _layout(_,Top) ;
            -D@2**20+R*(Top+1)+P,T,threshold : _threshold_digit(T,P,D), _rank(T,R), _layout(_,Top) }.
:- _worst(T,A), _layout(_,Top), P = 0..Top, not #sum { D,Key : _term(own(partition(T),A),P,D,Key) } <= 0.
