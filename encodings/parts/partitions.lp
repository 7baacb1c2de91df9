% For each sought type T, bundles that would serve all the agents if they had T's values.

bundle(partition(T),A,T) :- sought(T), holder(A).
active(partition(T))     :- sought(T).

#show.
#show part(T,G,A) : in(partition(T),G,A).
#show numbered/0.
