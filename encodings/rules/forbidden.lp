% Agent A does not get good G. This holds in the allocation only, and changes no share.
%
%   forbidden(A,G).

#defined forbidden/2. #defined _about_share/0. #defined _twin/3.
_loaded("rules/forbidden.lp").

:- forbidden(A,G), _active(allocation), not _about_share, in(allocation,G,A).

% With symmetry=on, only agents who agree in this are ordered. With leftovers=apart, a good may still
% lie beside a bundle, whose agent may be unable to take it.
_distinct(allocation,B) :- _twin(allocation,A,B), forbidden(A,G), not forbidden(B,G), not _about_share.
_distinct(allocation,B) :- _twin(allocation,A,B), forbidden(B,G), not forbidden(A,G), not _about_share.
untidy(allocation)      :- forbidden(_,_), not _about_share.

_fault(forbidden_names_an_unknown_agent(A)) :- forbidden(A,_), 0 { agent(A,T) } 0.
_fault(forbidden_names_an_unknown_good(G))  :- forbidden(_,G), not good(G).
