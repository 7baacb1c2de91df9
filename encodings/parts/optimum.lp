% Raise every level as far as it goes.
%
% The types do not constrain each other, so the optimum has each one's share. clingo prints the
% shares, negated and in the order of the types, after "Optimization:"; a large share takes one
% entry per place. The priorities start at 2**20, so that a #minimize of yours comes after them.

_rank(T,R) :- _sought(T), R = #count { U : _sought(U), U >= T }.
#minimize { 2**I@2**20+R,T,I : _short(T,I), _bit(T,I), _rank(T,R) ;
            -X@2**20+R,T,threshold : _threshold(T,X), _rank(T,R) }.

% The level is exactly the value of some bundle. Otherwise clingo may raise a large level by one
% unit per model, on one and the same partition.
1 { _worst(T,A) : _bundle(partition(T),A,T) } 1 :- _active(partition(T)).
:- not _large, _worst(T,A), _threshold(T,X),
   not #sum { V,G : _in(partition(T),G,A), value(T,G,V) ; 2**I,I,short : _short(T,I) } <= X.

% A small share is also shown as an atom. Each possible value costs a ground rule.
_partial(T,0,X)        :- _threshold(T,X), not _bit(T,12).
_partial(T,I+1,S)      :- _partial(T,I,S), _bit(T,I), not _short(T,I).
_partial(T,I+1,S-2**I) :- _partial(T,I,S), _short(T,I).
#show share(T,S) : _partial(T,I,S), not _bit(T,I).

% Which type a partition belongs to, for `mmsasp decode`: A is its first agent.
_first_agent(T,A) :- _sought(T), A = #min { X : agent(X,T) }.
#show sought(T,A) : _first_agent(T,A).
