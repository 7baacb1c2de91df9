% The need of each sought type as a variable, its level, in binary. A number would make the
% grounder list every value that it can take.
%
%   bit(T,I,P,D)   type T has a bit worth 2**I, which is the digit D at place P
%   raised(T,I)    that bit is set

% In units of the top place, no set of goods is worth more than Z or less than -Z.
size(T,S+M+1) :- sought(T), layout(_,Top), goods(M), S = #sum { |D|,G : digit(T,G,Top,D) }.

% The level of goods counts from 0 up to their average, and that of chores from below -Z.
span(T,Z/N+1) :- size(T,Z), agents(N), not chores.
span(T,2*Z)   :- size(T,Z), chores.

bit(T,I,I/K,2**(I\K))     :- sought(T), layout(K,Top), I = 0..K*Top-1.
bit(T,K*Top+I,Top,2**I)   :- span(T,S), layout(K,Top), I = 0..29, 2**I <= S.
{ raised(T,I) }           :- bit(T,I,_,_).

need(T,0,0)    :- sought(T), not chores.
need(T,Top,-D) :- sought(T), chores, layout(_,Top), D = #max { X : bit(T,_,Top,X) }.
