% Makes the threshold a variable, called the level, for each type whose share is sought.
%
% The level is the total value over N, less a shortfall that is guessed in binary: _short(T,I) takes 2**I off.
% A number in its place would make the grounder list every value. Counting down from the average
% pays, since a small bound on the shortfall fixes its high bits.

% The average is rounded down. clingo 5 and 6 divide negative numbers differently, so none is divided.
_total(T,S)                :- _sought(T), not _large, not _halted, S = #sum { V,G : value(T,G,V) }.
_threshold(T,S/N)          :- _total(T,S), _holders(N), N > 0, S >= 0.
_threshold(T,-((N-1-S)/N)) :- _total(T,S), _holders(N), N > 0, S < 0.

% No bundle is worth less than all negative values together.
_span(T,X+Z) :- _total(T,_), _threshold(T,X), Z = #sum { -V,G : value(T,G,V), V < 0 }.
_bit(T,I)    :- _span(T,S), I = 0..29, 2**I <= S.
_huge(T)     :- _bit(T,I), _holders(N), 2**I > 2**28/N.
{ _short(T,I) } :- _bit(T,I).
