% Makes it safe for your own rules to read and to derive assign/2 and in/3.

#defined _for_type/3. #defined bundle/3. #defined in/3.

% A program about shares alone has no allocation. It gets a free one, so that no rule on that changes a share.
_has_allocation :- bundle(allocation,_,_).
{ assign(G,A) : agent(A,_) } 1 :- not _has_allocation, good(G).

% A rule with one of them in its head, such as the fact assign(1,2), acts as a constraint: what it
% derives must also have been guessed. Otherwise the tests of connected-bundles.lp would never see it.
_has_bundle(W,A) :- bundle(W,A,_).
:- _has_allocation, assign(G,A), not in(allocation,G,A).
:- bundle(W,_,_), not _seated(W), in(W,G,A), not _in(W,G,A).
:- _seated(W), in(W,G,A), bundle(W,A,T), not _for_type(W,G,T).
:- in(W,G,A), not _has_bundle(W,A).

% The facts of a ready-made rule do nothing without its file. clingo prints a weight that is no number, and so says that.
#defined most_goods/1. #defined conflict/2. #defined category/2. #defined forbidden/2. #defined required/2. #defined _loaded/1.
_wants("rules/most-goods.lp") :- most_goods(_).
_wants("rules/conflicts.lp")  :- conflict(_,_).
_wants("rules/categories.lp") :- category(_,_).
_wants("rules/forbidden.lp")  :- forbidden(_,_).
_wants("rules/required.lp")   :- required(_,_).
:- #sum { your_facts_for_a_rule_are_ignored_unless_you_add_the_file(F) : _wants(F), not _loaded(F) } > 0.
