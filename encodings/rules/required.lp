% Agent A gets good G. This holds in the allocation only, and changes no share.
%
%   required(A,G).

#defined required/2. #defined share_of/1. #defined twin/3. #defined assign/2. #defined active/1.

singled_out(A) :- required(A,_), not share_of(_).
:- singled_out(A), required(A,G), active(allocation), not assign(G,A).

% Agents of one type can swap bundles only if they agree in this; see parts/symmetry.lp.
distinct(allocation,B) :- twin(allocation,A,B), required(A,G), not required(B,G).
distinct(allocation,B) :- twin(allocation,A,B), required(B,G), not required(A,G).
