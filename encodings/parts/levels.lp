% The need of each sought type as a variable, its level.
%
% The level is the average less a shortfall, which is guessed in binary: short(T,I) takes 2**I off.
% A number in its place would make the grounder list every value. Counting down from the average
% pays, since a small bound on the shortfall fixes its high bits.

total(T,S)          :- sought(T), not large, S = #sum { V,G : value(T,G,V) }.
need(T,S/N)         :- total(T,S), holders(N), S >= 0.
need(T,(S-N+1)/N)   :- total(T,S), holders(N), S < 0.

% No bundle is worth less than all negative values together.
span(T,X+Z) :- total(T,_), need(T,X), Z = #sum { -V,G : value(T,G,V), V < 0 }.
bit(T,I)    :- span(T,S), I = 0..29, 2**I <= S.
huge(T)     :- bit(T,I), holders(N), 2**I > 2**28/N.
{ short(T,I) } :- bit(T,I).
