% The maximin share of one type: the most that the worst bundle of a partition can be worth to it.
%
%   clingo basic/share.lp INSTANCE.lp --quiet=1
%
% Input:  good(G), edge(G,H), agent(A,T), value(T,G,V), and share_of(T) for one type T.
% Output: "Optimization:" has the share, negated. assign(G,A) puts good G in bundle A.
% Limits: goods only, with every edge listed, and values adding up to less than 2**29.
%         A faulty fact goes unnoticed.

#defined good/1. #defined edge/2. #defined value/3.

% Generate: a partition, a root for each bundle, and a level in binary.
{ assign(G,A) : agent(A,_) } 1 :- good(G).
{ root(G,A) : assign(G,A) } 1 :- agent(A,_).
{ level(2**I) } :- I = 0..28, 2**I <= #sum { V,G : worth(G,V) }.

% Define: the type's values, and the goods that a root reaches without leaving its bundle.
worth(G,V) :- share_of(T), value(T,G,V).
reach(G,A) :- root(G,A).
reach(G,A) :- near(G,A), assign(G,A).
near(H,A)  :- reach(G,A), edge(G,H).
near(G,A)  :- reach(H,A), edge(G,H).

% Test: each bundle is connected, and worth the level.
:- assign(G,A), not reach(G,A).
:- agent(A,_), not #sum { V,G : assign(G,A), worth(G,V) ; -B,B,level : level(B) } >= 0.

% Optimise: the highest level is the share.
#maximize { B : level(B) }.

#show assign/2.
