% Theorem 4's question: are there partitions, one per type, whose worst bundles add up to X?
%
%   clingo total.lp INSTANCE.lp
%
% The instance (see parts/instance.lp) gives X as threshold(sum,X).

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

sought(T) :- type(T).

claim(sum).
binding(sum).
term(sum,P,D,bit(T,I)) :- bit(T,I,P,D), raised(T,I).
term(sum,P,D,need(T))  :- need(T,P,D).
term(sum,P,-D,total)   :- threshold_digit(sum,P,D).

fault(total) :- not threshold_digit(sum,_,_).
fault(total) :- layout(_,Top), #sum { D/1024+1,T,I : bit(T,I,Top,D) } > 2**20.
said :- fault(total), fault(The_sum_is_missing_or_needs_digits),
        |The_sum_is_missing_or_needs_digits| < 0.

#include "parts/shares.lp".
