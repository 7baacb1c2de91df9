% The instance.
%
%   good(G).          G is a good
%   edge(G,H).        G and H are adjacent, in both directions
%   complete.         all goods are adjacent, so bundles need not be connected
%   agent(A,T).       agent A has type T; agent(A) is short for agent(A,A)
%   value(T,G,V).     type T values G at the integer V; a missing value is 0
%   chores.           values may be negative, and every good must be allocated
%   threshold(T,X).   each agent of type T needs a bundle worth X or more
%   share_parts(D).   a share is defined by D bundles, and not by one for each agent
%
% clingo 5 reads a number past 2**31-1 as another number, and no program can tell.
% `mmsasp encode` writes such numbers as digits; see large-numbers.lp.

#defined good/1. #defined edge/2. #defined complete/0. #defined chores/0.
#defined agent/1. #defined value/3. #defined threshold/2. #defined share_parts/1. #defined numbered/0.

agent(A,A) :- agent(A).
_type(T)   :- agent(_,T).
_agents(N) :- N = #count { A : agent(A,_) }.
_goods(M)  :- M = #count { G : good(G) }.
_link(G,H; H,G) :- edge(G,H), G != H, not complete.

% Those who hold the bundles of a share's partition.
_holder(A)    :- agent(A,_), 0 { share_parts(D) } 0.
_holder(1..D) :- share_parts(D).
_holders(N)   :- N = #count { A : _holder(A) }.

% For `mmsasp decode`. Generated facts say `numbered`: their goods and agents go by numbers.
#show share_parts/1.
#show numbered : numbered.
