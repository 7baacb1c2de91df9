% Refinement: levels of any size, for large-numbers.lp.
%
%   bit(T,I,P,D)   short(T,I) takes the digit D off place P
%
% The need has the highest digit in each lower place, so the level's digits stay proper.

need_digit(T,P,2**K-1) :- sought(T), layout(K,Top), P = 0..Top-1.
bit(T,I,I/K,2**(I\K))  :- sought(T), layout(K,Top), I = 0..K*Top-1.

% In units of the top place, all values add up to less than U, and the negative ones to -Z at least.
above(T,U+M) :- sought(T), layout(_,Top), goods(M), U = #sum { D,G : digit(T,G,Top,D) }.
below(T,0)   :- sought(T), large, not chores.
below(T,Z+M) :- sought(T), layout(_,Top), goods(M), chores, Z = #sum { -D,G : digit(T,G,Top,D), D < 0 }.

need_digit(T,Top,U/N)   :- above(T,U), holders(N), layout(_,Top).
bit(T,K*Top+I,Top,2**I) :- above(T,U), below(T,Z), holders(N), layout(K,Top), I = 0..29, 2**I <= U/N+Z.
huge(T)                 :- holders(N), bit(T,_,_,D), D > 2**28/N.
{ short(T,I) } :- bit(T,I,_,_).

% For optimum.lp: one priority per place, and the level is the value of the worst bundle.
#defined rank/2. #defined worst/2.
#minimize { D@1+R*(Top+1)+P,T,I     : short(T,I), bit(T,I,P,D), rank(T,R), layout(_,Top) ;
            -D@1+R*(Top+1)+P,T,need : need_digit(T,P,D), rank(T,R), layout(_,Top) }.
:- worst(T,A), layout(_,Top), P = 0..Top, not #sum { D,Key : term(own(partition(T),A),P,D,Key) } <= 0.
