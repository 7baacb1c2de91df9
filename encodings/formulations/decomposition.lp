% Along a tree decomposition: each good in turn closes a bundle, or merges into a later neighbour.
%
% It is for goods, and `mmsasp encode --formulation decomposition` writes its facts. The load of a
% good is its value with all that has merged into it, up to the threshold. Each type has its own.
%
%   turn(G,I)       G is the I-th good to go
%   linked(G,H)     G and the later good H are adjacent
%   gift(G,H,L,S)   the number S is G's load L if G merges into H, and otherwise 0
%   mark(G,T,L,S)   G's load L can reach T's threshold; S is 1 if G closes a bundle for T, and otherwise 0
%   sum(S,A,B)      S is A plus B; the sums follow the decomposition, so each speaks of one subtree
%   step(S,X,Y)     X and Y are successive values that S can take; top(S,X): X is the highest
%   goal(T,S)       S counts the bundles of type T, and must reach the N of wanted(T,N,N)
%   eager           a good closes as soon as it can

#defined turn/2. #defined gift/4. #defined mark/4. #defined sum/3. #defined step/3. #defined top/2.
#defined goal/2. #defined eager/0.

% Generate: a good may close a bundle if its load is enough. Otherwise it merges, and passes its links on.
leader(G,T) :- mark(G,T,_,_).
enough(G,T) :- mark(G,T,L,_), top(L,X), not most(L,Y) : step(L,Y,X).
head(G,T)     :- enough(G,T), eager.
{ head(G,T) } :- enough(G,T), not eager.
1 { joins(G,H) : linked(G,H) } 1 :- linked(G,_), not head(G,_).
linked(H,K) :- joins(G,H), linked(G,K), turn(H,I), turn(K,J), I < J.
linked(K,H) :- joins(G,H), linked(G,K), turn(H,I), turn(K,J), I > J.

% most(S,X): the number S is X at most. A number may be taken for less than it is, but never for more.
{ most(S,X) } :- step(S,X,_).
most(S,X) :- top(S,X).
:- step(S,X,Y), most(S,X), not most(S,Y).
:- sum(S,A,B), most(A,X), most(B,Y), step(S,X+Y,_), not most(S,X+Y).
:- gift(G,H,L,S), most(L,X), step(S,X,_), not most(S,X).
:- gift(G,H,L,S), not joins(G,H), not most(S,0).
:- mark(G,T,L,S), not head(G,T), not most(S,0).

% Test: there are enough bundles. Unless closing is forced, each has an owner.
:- goal(T,S), wanted(T,N,_), most(S,X), X < N.
:- head(G,T), not eager, not leads(G,A) : agent(A,T).
