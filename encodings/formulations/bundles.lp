% Listed bundles: pick disjoint ones from a list that `mmsasp encode --formulation bundles` wrote.
%
%   listed(B,T,L,W)   bundle B would do for type T; its first good is L, and it wastes W
%   holds(B,G)        G is one of its goods
%   wanted(T,X,Y)     type T needs from X to Y of them
%   weight(G,V)       G wastes V if it is left over
%   slack(S)          all waste together is S at most

#defined listed/4. #defined holds/2. #defined wanted/3. #defined weight/2. #defined slack/1. #defined chores/0.

% Generate
{ pick(B) } :- listed(B,_,_,_).

% Define
head(L,T)  :- pick(B), listed(B,T,L,_).
joins(G,L) :- pick(B), listed(B,_,L,_), holds(B,G), G != L.
used(G)    :- head(G,_).
used(G)    :- joins(G,_).

% Test: there are enough bundles, and every chore is used.
:- wanted(T,X,Y), not X { head(L,T) } Y.
:- chores, weight(G,_), not used(G).

% Test: no good is used twice. Said of leaders and not of bundles, this lets clingo learn about many at once.
:- leader(L,T), 2 { pick(B) : listed(B,T,L,_) }.
:- weight(G,_), 2 { head(G,T) ; joins(G,L) }.

% Redundant, but it does most of the work: a good heavier than what is left of the slack must be used.
:- slack(S), not #sum { W,B : pick(B), listed(B,_,_,W) ; V,G,over : weight(G,V), not used(G) } <= S.

% For owners.lp
leader(L,T) :- listed(_,T,L,_).
:- head(L,_), not leads(L,_).
