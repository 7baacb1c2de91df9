% Can every agent get a connected bundle that meets her threshold?
%
%   clingo decide.lp INSTANCE.lp
%
% The instance (see parts/instance.lp) gives threshold(T,X) for every type. With the fact
% share_of(T), all agents take T's values and threshold: is T's share at least X?
% An answer set shows assign(G,A): good G goes to agent A.

#const connectivity = reach.  % or edge
#const symmetry = on.         % or off
#const leftovers = apart.     % or any: also let a left-over good be adjacent to an allocated one

#defined share_of/1.
bundle(allocation,A,T) :- agent(A,T), not share_of(_).
bundle(allocation,A,T) :- agent(A,_), share_of(T).
active(allocation).

need(T,P,D) :- threshold_digit(T,P,D).

fault(threshold) :- bundle(_,_,T), not need(T,_,_).
fault(threshold) :- share_of(T), share_of(U), T < U.
said :- fault(threshold), fault(Each_agent_needs_one_threshold),
        |Each_agent_needs_one_threshold| < 0.

#include "parts/instance.lp".
#include "parts/bundles.lp".

assign(G,A) :- in(allocation,G,A).
#project assign/2.
#show assign/2.
#defined numbered/0.
#show numbered/0.
