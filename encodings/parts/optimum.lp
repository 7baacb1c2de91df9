% Raise every level as far as it goes.
%
% The types do not constrain each other, so the optimum has each one's share. clingo prints the
% shares, negated and in the order of the types, after "Optimization:"; a large share takes one
% entry per place.

rank(T,R) :- sought(T), R = #count { U : sought(U), U > T }.
#minimize { 2**I@1+R,T,I : short(T,I), bit(T,I), rank(T,R) ; -X@1+R,T,need : total(T,_), need(T,X), rank(T,R) }.

% The level is exactly the value of some bundle. Otherwise clingo may raise a large level by one
% unit per model, on one and the same partition.
1 { worst(T,A) : holder(A) } 1 :- sought(T).
:- not large, worst(T,A), need(T,X),
   not #sum { V,G : in(partition(T),G,A), value(T,G,V) ; 2**I,I,short : short(T,I) } <= X.

% A small share is also shown as an atom. Each possible value costs a ground rule.
partial(T,0,X)        :- total(T,_), need(T,X), not bit(T,12).
partial(T,I+1,S)      :- partial(T,I,S), bit(T,I), not short(T,I).
partial(T,I+1,S-2**I) :- partial(T,I,S), short(T,I).
#show share(T,S) : partial(T,I,S), not bit(T,I).

% Which type a partition belongs to, for `mmsasp decode`: A is its first agent.
sought(T,A) :- sought(T), A = #min { X : agent(X,T) }.
#show sought/2.
