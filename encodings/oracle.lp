% decide.lp for a solver that stays alive from one question to the next.
%
% It is grounded once. Type T's threshold is then the X of need(T,X), less 2**I for each short(T,I)
% that the question assumes. Large numbers have need_digit(T,P,D) in the place of need/2.

_sought(T)             :- _type(T).
bundle(allocation,A,T) :- agent(A,T).

#defined _threshold_digit/3.
need(T,X)         :- _threshold(T,X).
need_digit(T,P,D) :- _threshold_digit(T,P,D).
short(T,I)        :- _short(T,I).

assign(G,A) :- in(allocation,G,A).
#show assign/2.

#include "parts/instance.lp".
#include "parts/switches.lp".
#include "parts/connected-bundles.lp".
#include "parts/own-rules.lp".
#include "parts/levels.lp".

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/seats.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/large-levels.lp".
#include "parts/fault-checks.lp".
