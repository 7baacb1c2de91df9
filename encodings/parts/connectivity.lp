% Every bundle is connected. Choose how to say so with -c connectivity=reach or =edge.

% reach: each good of a bundle can be reached from the root. Positive recursion does the work.
reach(W,G,A) :- connectivity = reach, not complete, root(W,G,A).
reach(W,H,A) :- reach(W,G,A), link(G,H), in(W,H,A).
:- connectivity = reach, not complete, in(W,G,A), not reach(W,G,A).

% edge: each good but the root has a parent in its bundle, and #edge forbids cycles of parents.
% An allocation then has one answer set per spanning forest, so count with --project.
is_root(W,G) :- connectivity = edge, root(W,G,_).
1 { parent(W,G,H) : link(G,H) } 1 :- connectivity = edge, not complete, taken(W,G), not is_root(W,G).
:- parent(W,G,H), in(W,G,A), not in(W,H,A).
#edge ((W,G),(W,H)) : parent(W,G,H).
