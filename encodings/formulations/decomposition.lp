% Along a tree decomposition: each good in turn closes a bundle, or merges into a later neighbour.
%
% It is for goods of one type, and `mmsasp encode --formulation decomposition` writes its facts.
%
%   turn(G,I)       G is the I-th good to go
%   linked(G,H)     G and the later good H are adjacent
%   load(G,S)       the number S is the value of G and of all that has merged into it
%   gift(G,H,S)     S is that load if G merges into H, and otherwise 0
%   mark(G,S)       S is 1 if G closes a bundle, and otherwise 0
%   sum(S,A,B)      S is A plus B; the sums follow the decomposition, so each speaks of one subtree
%   step(S,X,Y)     X and Y are successive values that S can take; top(S,X): X is the highest
%   goal(S)         S counts all closed bundles, and must reach the N of wanted(1,N,N)
%
% Only a good whose load can reach the threshold has a mark, and the threshold is then the top of that load.

#defined turn/2. #defined load/2. #defined gift/3. #defined mark/2. #defined sum/3. #defined step/3.

% Generate: a good closes a bundle if its load is enough. Otherwise it merges, and passes its links on.
leader(G,1) :- mark(G,_).
head(G,1) :- mark(G,_), load(G,S), top(S,X), step(S,Y,X), not most(S,Y).
1 { joins(G,H) : linked(G,H) } 1 :- linked(G,_), not head(G,1).
linked(H,K) :- joins(G,H), linked(G,K), turn(H,I), turn(K,J), I < J.
linked(K,H) :- joins(G,H), linked(G,K), turn(H,I), turn(K,J), I > J.

% most(S,X): the number S is X at most. A number may be taken for less than it is, but never for more.
{ most(S,X) } :- step(S,X,_).
most(S,X) :- top(S,X).
:- step(S,X,Y), most(S,X), not most(S,Y).
:- sum(S,A,B), most(A,X), most(B,Y), step(S,X+Y,_), not most(S,X+Y).
:- gift(G,H,S), load(G,A), most(A,X), step(S,X,_), not most(S,X).
:- gift(G,H,S), not joins(G,H), not most(S,0).
:- mark(G,S), not head(G,1), not most(S,0).

% Test: there are enough bundles.
:- goal(S), wanted(1,N,_), most(S,X), X < N.
