% Redundant: a good that is worth less than the need shares its bundle with a neighbour. This names
% no agent, so clingo learns it once and not for each of them. It pays where there are few neighbours.

secluded(G) :- not chores, not complete, good(G), #count { H : link(G,H) } <= 2.

together(W,G,H) :- uniform(W,_), secluded(G), link(G,H), in(W,G,A), in(W,H,A).
:- together(W,G,H), in(W,G,A), not in(W,H,A).
:- together(W,G,H), in(W,H,A), not in(W,G,A).

% A smaller digit in the top place means a smaller number.
:- uniform(W,T), secluded(G), taken(W,G), not together(W,G,_), layout(_,Top),
   #sum { D,need : need(T,Top,D) ; D,bit(I) : raised(T,I), bit(T,I,Top,D) ; -D,own : digit(T,G,Top,D) } > 0.
