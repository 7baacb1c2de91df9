% Step 3: the reasoning of basic/ordered.lp, with every allocation of basic/decide.lp.
%
%   clingo basic/layered.lp INSTANCE.lp
%
% Take any allocation. Hand its left-over goods to neighbouring bundles, and sort the bundles. The result
% is its cover, which basic/ordered.lp accepts. So asking for a cover beside the allocation drops
% nothing, and if there is no cover, clingo can stop.

#include "decide.lp".

% The cover: basic/ordered.lp once more, with cover(G,S) for assign(G,A). Its bundle S is named after an agent.
{ cover(G,S) : agent(S,_) } 1 :- good(G).
earlier(G,S) :- good(G), cover(H,S), H < G.
spans(G,S)   :- cover(G,S), not earlier(G,S).
spans(G,S)   :- beside(G,S), cover(G,S).
beside(H,S)  :- spans(G,S), edge(G,H).
beside(G,S)  :- spans(H,S), edge(G,H).
taken(G)     :- cover(G,_).
:- cover(G,S), not spans(G,S).
:- agent(S,T), threshold(T,X), not #sum { V,G : cover(G,S), value(T,G,V) } >= X.
:- agent(R,T), agent(S,T), R < S, cover(G,S), not earlier(G,R).
:- beside(G,_), not taken(G).

% The link: each agent takes a seat at one bundle of her type, and gets only goods of that bundle.
1 { seat(A,S) : agent(S,T) } 1 :- agent(A,T).
:- agent(S,_), 2 { seat(A,S) }.
:- seat(A,S), assign(G,A), not cover(G,S).
