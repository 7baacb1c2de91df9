% The share of each sought type T: the highest level at which all the agents could be served if
% they had T's values. The world partition(T) holds the bundles that show it.

bundle(partition(T),A,T) :- sought(T), agent(A,_).
active(partition(T))     :- sought(T).

#include "instance.lp".
#include "bundles.lp".
#include "levels.lp".

#show.
#show part(T,G,A) : in(partition(T),G,A).
#defined numbered/0.
#show numbered/0.
