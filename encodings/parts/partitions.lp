% For each sought type T, bundles that would serve all the agents if they had T's values.

bundle(partition(T),A,T) :- _sought(T), _holder(A).

#show.
#show part(T,G,A) : in(partition(T),G,A).
