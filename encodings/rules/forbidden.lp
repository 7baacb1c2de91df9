% Agent A does not get good G. This holds in the allocation only, and changes no share.
%
%   forbidden(A,G).

#defined forbidden/2. #defined share_of/1. #defined twin/3. #defined assign/2.

singled_out(A) :- forbidden(A,_), not share_of(_).
:- singled_out(A), forbidden(A,G), assign(G,A).

% Agents of one type can swap bundles only if they agree in this; see parts/symmetry.lp.
distinct(allocation,B) :- twin(allocation,A,B), forbidden(A,G), not forbidden(B,G).
distinct(allocation,B) :- twin(allocation,A,B), forbidden(B,G), not forbidden(A,G).

% She may be unable to take in a good beside her bundle; see parts/leftovers.lp.
untidy(allocation) :- singled_out(_).
