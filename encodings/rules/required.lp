% Agent A gets good G. This holds in the allocation only, and changes no share.
%
%   required(A,G).

#defined required/2. #defined _about_share/0. #defined _twin/3.
_loaded("rules/required.lp").

:- required(A,G), _active(allocation), not _about_share, not in(allocation,G,A).

% With symmetry=on, only agents who agree in this are ordered.
_distinct(allocation,B) :- _twin(allocation,A,B), required(A,G), not required(B,G), not _about_share.
_distinct(allocation,B) :- _twin(allocation,A,B), required(B,G), not required(A,G), not _about_share.

_fault(required_names_an_unknown_agent(A)) :- required(A,_), 0 { agent(A,T) } 0.
_fault(required_names_an_unknown_good(G))  :- required(_,G), not good(G).
