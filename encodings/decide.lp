% Can every agent get a connected bundle that meets her threshold?
%
%   clingo decide.lp INSTANCE.lp [YOUR-RULES.lp]
%
% The instance (see parts/instance.lp) gives threshold(T,X) for every type. With the fact
% share_of(T), all agents take T's values and threshold: is T's share at least X?
% An answer set shows assign(G,A): good G goes to agent A. With --project, each allocation comes once.

#defined share_of/1.
_about_share           :- share_of(_).
bundle(allocation,A,T) :- agent(A,T), not _about_share.
bundle(allocation,A,T) :- _holder(A), share_of(T).
_threshold(T,X)        :- threshold(T,X).

assign(G,A) :- in(allocation,G,A).
#project assign/2.
#show assign/2.

#include "parts/instance.lp".
#include "parts/switches.lp".
#include "parts/connected-bundles.lp".
#include "parts/own-rules.lp".
#include "parts/notions.lp".  % for the files in notions/

% Refinements. The program is right without any of them, on sound facts with small numbers.
#include "parts/symmetry.lp".
#include "parts/line.lp".
#include "parts/seats.lp".
#include "parts/leftovers.lp".
#include "parts/redundant.lp".
#include "parts/large-numbers.lp".
#include "parts/fault-checks.lp".
