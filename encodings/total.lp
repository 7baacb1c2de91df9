% Theorem 4's question: are there partitions, one per type, whose worst bundles add up to X?
%
%   clingo total.lp INSTANCE.lp
%
% The instance (see parts/instance.lp) gives X as threshold(sum,X).

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

sought(T) :- type(T).
asks(sum).

:- not large, threshold(sum,X),
   not #sum { Y,T : total(T,_), need(T,Y) ; -(2**I),T,I : short(T,I) } >= X.

% The same for large-numbers.lp, which must also step in if only the types' values together are large.
too_large :- #sum { |V|/4096+1,T,G : value(T,G,V) } > 2**16.
#defined need_digit/3. #defined threshold_digit/3. #defined bit/4.
claim(sum)   :- large.
binding(sum) :- large.
term(sum,P,D,need(T))     :- need_digit(T,P,D).
term(sum,P,-D,short(T,I)) :- bit(T,I,P,D), short(T,I).
term(sum,P,-D,total)      :- threshold_digit(sum,P,D).

#include "parts/instance.lp".
#include "parts/core.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
