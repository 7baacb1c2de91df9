% Step 1: can every agent get a connected bundle that meets her threshold?
%
%   clingo basic/decide.lp INSTANCE.lp
%
% Input:  good(G), edge(G,H), agent(A,T), value(T,G,V) and threshold(T,X), for agents A of type T.
% Output: assign(G,A) gives good G to agent A.
% Limits: goods only, with every edge listed, and each type's values adding up to less than 2**30.
%         A faulty fact goes unnoticed. An allocation has one answer set per choice of roots, so
%         count with --project.

#defined good/1. #defined edge/2. #defined value/3.

% Generate: a good goes to one agent at most, and a bundle has one root at most.
{ assign(G,A) : agent(A,_) } 1 :- good(G).
{ root(G,A) : assign(G,A) } 1 :- agent(A,_).

% Define: the goods that a root reaches without leaving its bundle.
reach(G,A) :- root(G,A).
reach(G,A) :- near(G,A), assign(G,A).
near(H,A)  :- reach(G,A), edge(G,H).
near(G,A)  :- reach(H,A), edge(G,H).

% Test: each bundle is connected, and worth enough. The tuple holds G, or equal values would count once.
:- assign(G,A), not reach(G,A).
:- agent(A,T), threshold(T,X), not #sum { V,G : assign(G,A), value(T,G,V) } >= X.

#show assign/2.
