% Hands the bundles of bundles.lp or decomposition.lp to the agents, in order, so that nothing is guessed.
%
%   head(L,T)      good L leads a bundle for type T
%   joins(G,H)     good G goes where good H does
%   folded(G,H)    the same, as the kernel has settled it
%   queue(T,A,B)   among the agents of type T, B comes after A; `start` comes before the first
%   heads(T,K,L)   likewise for the goods that can lead a bundle

#defined head/2. #defined joins/2. #defined folded/2. #defined queue/3. #defined heads/3.
#defined numbered/0.

% waiting(T,L,A): when it is L's turn, A is the first agent with no bundle.
waiting(T,L,A) :- heads(T,start,L), queue(T,start,A).
waiting(T,L,A) :- waiting(T,K,A), heads(T,K,L), not head(K,T).
waiting(T,L,B) :- waiting(T,K,A), heads(T,K,L), head(K,T), queue(T,A,B).

assign(L,A) :- waiting(T,L,A), head(L,T).
assign(G,A) :- joins(G,H), assign(H,A).
assign(G,A) :- folded(G,H), assign(H,A).

#show assign/2.
#show numbered/0.
