% Intervals: goods on paths and cycles, where a bundle is a run of goods and its last good is its head.
%
% `mmsasp encode --formulation intervals` writes the facts. No value is added up here.
%
%   _after(G,H)      H is the next good after G
%   _turn(G,I)       G is the I-th good
%   _start(G,T,S)    the goods from S up to G are worth enough to type T, and no later S will do
%   _wanted(T,N,N)   type T needs N bundles

#defined _after/2. #defined _turn/2. #defined _start/3. #defined _wanted/3.

% Generate: a good heads a bundle, or goes with the next.
_leader(G,T) :- _start(G,T,_).
{ _head(G,T) : _leader(G,T) } 1 :- _turn(G,_).
_closes(G)  :- _head(G,_).
_joins(G,H) :- _after(G,H), not _closes(G), not _cut(G).

% A cycle with no head is cut after its last good. Otherwise its goods could owe their owner to each other.
_cut(G) :- _after(G,H), _turn(G,I), _turn(H,J), J < I, not _closes(K) : _turn(K,X), J <= X, X <= I.

% Test: no bundle closes between a head and its start.
_span(G,T,S) :- _start(G,T,S), S != G.
_span(G,T,K) :- _span(G,T,H), _after(H,K), K != G.
:- _head(G,T), _span(G,T,H), _closes(H).

% Test: there are enough heads. Among the first I goods there are K. A head adds one to the count before
% its start, so that propagation alone finds how far K bundles reach, as the greedy algorithm would.
% If its span goes round a cycle's end, it adds one to the count before that cycle.
_before(I,T,G,J-1) :- _start(G,T,S), _turn(G,I), _turn(S,J), J <= I.
_before(I,T,G,J-1) :- _start(G,T,S), _turn(G,I), _turn(S,K), K > I, _first(G,J).
_first(H,J) :- _after(G,H), _turn(G,I), _turn(H,J), J < I.
_first(H,J) :- _first(G,J), _after(G,H).
_count(0,T,0)   :- _wanted(T,_,_).
_count(I,T,K)   :- _count(I-1,T,K), _turn(_,I).
_count(I,T,K+1) :- _count(J,T,K), _before(I,T,G,J), _head(G,T), _wanted(T,N,_), K < N.
:- _wanted(T,N,_), M = #count { G : _turn(G,_) }, not _count(M,T,N).

% Refinement: with several types, count all heads in that way too, each by its shortest span. The counts above
% do not see that the types compete for room.
_all(N)       :- N = #sum { X,T : _wanted(T,X,_) }, 2 { _wanted(T,X,X) }.
_latest(G,J)  :- _all(_), _leader(G,_), J = #max { X : _before(_,_,G,X) }.
_heads(0,0)   :- _all(_).
_heads(I,K)   :- _heads(I-1,K), _turn(_,I).
_heads(I,K+1) :- _heads(J,K), _latest(G,J), _turn(G,I), _closes(G), _all(N), K < N.
:- _all(N), M = #count { G : _turn(G,_) }, not _heads(M,N).

% For owners.lp
:- _head(G,T), agent(_,T), not _leads(G,A) : agent(A,T).
