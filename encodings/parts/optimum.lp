% Raise every level as far as it goes. The types do not constrain each other, so the optimum has
% each one's share. clingo prints the shares, negated and in the order of the types, after
% "Optimization:"; a large share takes one entry per place.

rank(T,R) :- sought(T), R = #count { U : sought(U), U > T }.
#maximize { D@1+R*(Top+1)+P,T,I    : raised(T,I), bit(T,I,P,D), rank(T,R), layout(_,Top) ;
            D@1+R*(Top+1)+P,T,need : need(T,P,D), rank(T,R), layout(_,Top) }.

% Redundant: the level is exactly the value of some bundle. Otherwise clingo may raise a large
% level by one unit per model, on one and the same partition.
1 { worst(T,A) : agent(A,_) } 1 :- sought(T).
:- not large, worst(T,A), need(T,0,X),
   not #sum { V,good(G) : in(partition(T),G,A), digit(T,G,0,V) ; -(2**I),bit(I) : raised(T,I) } <= X.
:- large, worst(T,A), layout(_,Top), P = 0..Top, not #sum { D,Key : term(own(partition(T),A),P,D,Key) } <= 0.

% A small share is also shown as an atom. Each possible value costs a ground rule.
small(T)             :- sought(T), not large, not bit(T,12,_,_).
partial(T,0,X)       :- small(T), need(T,0,X).
partial(T,I+1,S)     :- partial(T,I,S), bit(T,I,_,_), not raised(T,I).
partial(T,I+1,S+D)   :- partial(T,I,S), bit(T,I,_,D), raised(T,I).
#show share(T,S) : partial(T,I,S), not bit(T,I,_,_).

% Which type a partition belongs to, for `mmsasp decode`: A is its first agent.
sought(T,A) :- sought(T), A = #min { X : agent(X,T) }.
#show sought/2.
