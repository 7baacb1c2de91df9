% Theorem 4's question: are there partitions, one per type, whose worst bundles add up to X?
%
%   clingo total.lp INSTANCE.lp
%
% The instance (see parts/instance.lp) gives X as threshold(sum,X). The fact type(T) adds a type
% that no agent has.

#defined type/1.
_type(T)   :- type(T).
_sought(T) :- _type(T).
_about_sum.

:- not _large, _active(partition(_)), threshold(sum,X),
   not #sum { Y,T : _threshold(T,Y) ; -(2**I),T,I : _short(T,I) } >= X.

% The same test in digits. large-numbers.lp also takes over if each type's total is small, but their sum is large.
_too_large :- #sum { |V|/4096+1,T,G : value(T,G,V), V <= 2147483647 } > 2**16.
#defined _threshold_digit/3. #defined _stated_digit/3. #defined _bit/4.
_claim(sum)   :- _large.
_binding(sum) :- _large, _active(partition(_)).
_term(sum,P,D,threshold(T)) :- _threshold_digit(T,P,D).
_term(sum,P,-D,short(T,I))  :- _bit(T,I,P,D), _short(T,I).
_term(sum,P,-D,total)       :- _stated_digit(sum,P,D).

#include "parts/instance.lp".
#include "parts/switches.lp".
#include "parts/connected-bundles.lp".
#include "parts/own-rules.lp".
#include "parts/levels.lp".
#include "parts/partitions.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/seats.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
