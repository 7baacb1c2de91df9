% Refinement: a bundle's root is its first good, and agents of one type take their bundles in that order.
%
% This needs the goods in a line. An instance may say `ordered.` and give its own as next(G,H),
% best with the heaviest goods first. Otherwise line.lp makes one.

#defined next/2. #defined _distinct/2. #defined _symmetry/2.

_next(G,H)      :- next(G,H).
_lined(G; H)    :- _next(G,H).
_lined(G)       :- _goods(1), good(G).
_earlier(W,H,A) :- _next(G,H), _in(W,G,A).
_earlier(W,H,A) :- _next(G,H), _earlier(W,G,A).
_root(W,G,A)    :- _lined(G), _in(W,G,A), not _earlier(W,G,A).
_rooted(W,A)    :- _lined(G), _in(W,G,A).

% B is the next agent of A's type, so her root comes later, or her bundle is empty. By itself, that
% is unsound for two agents whom a question tells apart: it must mark them as _distinct.
_sorted(W)   :- _symmetry(W,on).
_twin(W,A,B) :- _sorted(W), _bundle(W,A,T), B = #min { X : _bundle(W,X,T), X > A }, B != #sup.
:- _twin(W,A,B), not _distinct(W,B), _lined(G), _in(W,G,B), not _earlier(W,G,A).
