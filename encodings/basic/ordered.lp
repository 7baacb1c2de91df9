% Step 2: basic/decide.lp, made fast by dropping allocations that are no better than others.
%
%   clingo basic/ordered.lp INSTANCE.lp
%
% It answers the same question. But a rule that you add may need the very allocations that it drops.

#include "decide.lp".

% A bundle's root is its first good, and agents of one type take their bundles in that order.
earlier(G,A) :- good(G), assign(H,A), H < G.
:- root(G,A), earlier(G,A).
:- agent(A,T), agent(B,T), A < B, assign(G,B), not earlier(G,A).

% No left-over good touches a bundle.
taken(G) :- assign(G,_).
:- edge(G,H), taken(G), not taken(H).
:- edge(H,G), taken(G), not taken(H).
