% Refinement: a bundle's root is its first good, and like agents take their bundles in that order.
%
% This needs the goods in a line, given as next(G,H). An instance may say `ordered.`
% and give its own, best with the weighty goods first. Otherwise line.lp makes one.

#defined next/2. #defined distinct/2.

lined(G; H)    :- next(G,H).
lined(G)       :- goods(1), good(G).
earlier(W,H,A) :- next(G,H), in(W,G,A).
earlier(W,H,A) :- next(G,H), earlier(W,G,A).
root(W,G,A)    :- lined(G), in(W,G,A), not earlier(W,G,A).
rooted(W,A)    :- lined(G), in(W,G,A).

% The empty bundles come last. The order is unsound for two agents whom a question tells apart.
sorted(W)   :- symmetry = on, bundle(W,_,_).
twin(W,A,B) :- sorted(W), bundle(W,A,T), B = #min { X : bundle(W,X,T), X > A }, B != #sup.
:- twin(W,A,B), not distinct(W,B), lined(G), in(W,G,B), not earlier(W,G,A).
