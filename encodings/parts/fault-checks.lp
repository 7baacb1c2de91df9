% Refinement: a faulty instance gives neither "satisfiable" nor "unsatisfiable".
%
% Each rule for _fault/1 names a fault and the terms at fault. The end of the file stops the run.

#defined next/2. #defined digits/2. #defined digit/4. #defined threshold_digit/3. #defined share_of/1. #defined _layout/2. #defined _carry_limit/1.
#defined _sought/1. #defined _about_sum/0. #defined _bit/4. #defined _next/2. #defined _unbounded/1.

_fault(a_value_is_negative_or_has_wrapped_past_32_bits(T,G)) :- value(T,G,V), V < 0, not chores.
_fault(a_value_is_negative_or_has_wrapped_past_32_bits(T,G)) :- digit(T,G,_,D), D < 0, not chores.

% In the order of terms, all but the numbers of 32 bits lie outside this range.
_number(V) :- value(_,_,V).
_number(X) :- threshold(_,X).
_number(D) :- digit(_,_,_,D).
_number(D) :- threshold_digit(_,_,D).
_number(D) :- share_parts(D).
_number(P) :- digits(_,P).
_fault(this_is_not_a_number_of_32_bits(V)) :- _number(V), V > 2147483647.
_fault(this_is_not_a_number_of_32_bits(V)) :- _number(V), V < -2147483647-1.

_fault(the_fact_digits_needs_1_to_27_bits(K)) :- digits(K,_), 0 { digits(B,P) : digits(B,P), B = 1..27 } 0.
_fault(the_top_place_is_negative(Top))        :- digits(_,Top), Top < 0.

_given_digit(P,D) :- digit(_,_,P,D).
_given_digit(P,D) :- threshold_digit(_,P,D).
_known_place(P)   :- _layout(_,Top), P = 0..Top.
_fault(a_digit_has_a_place_that_the_fact_digits_does_not_give(P)) :- _given_digit(P,_), not _known_place(P).
_fault(a_digit_is_too_large_for_the_base(D)) :- _given_digit(P,D), _layout(K,Top), P < Top, |D| >= 2**K.
_fault(the_top_digits_add_up_to_too_much(T)) :- _type(T), _layout(_,Top), #sum { |D|/4096,G : digit(T,G,Top,D) } > 2**17.
_fault(too_many_goods_or_types_for_these_digits) :- _layout(K,_), _carry_limit(R), R > 2**(28-K).
_fault(too_many_goods_or_types_for_these_digits) :-
    _about_sum, _layout(_,Top), #sum { D/1024+1,T,I : _bit(T,I,Top,D) } > 2**20.

% Without the fact `ordered.`, an instance's own next/2 is mixed with that of line.lp.
_linked_up(G,H) :- next(_,_), _next(G,H).
_follower(H)    :- _linked_up(_,H).
_line_start(G)  :- _linked_up(G,_), not _follower(G).
_on_line(G)     :- _line_start(G).
_on_line(H)     :- _on_line(G), _linked_up(G,H).
_tangled :- 2 { _line_start(G) }.
_tangled :- _linked_up(G,_), not _on_line(G).
_tangled :- _linked_up(G,H), _linked_up(G,K), H < K.
_tangled :- _linked_up(G,H), _linked_up(K,H), G < K.
_fault(the_facts_next_must_make_one_line_and_need_the_fact_ordered) :- _tangled.

_fault(an_edge_names_an_unknown_good(G)) :- edge(G,_), not good(G).
_fault(an_edge_names_an_unknown_good(G)) :- edge(_,G), not good(G).
_fault(next_names_an_unknown_good(G))    :- _lined(G), not good(G).
_fault(a_value_names_an_unknown_good(G)) :- value(_,G,V), V != 0, not good(G).
_fault(a_value_names_an_unknown_good(G)) :- digit(_,G,_,_), not good(G).

_has_threshold(T) :- threshold(T,_).
_has_threshold(T) :- threshold_digit(T,_,_).
_fault(a_value_names_an_unknown_type(T))     :- value(T,_,V), V != 0, not _type(T).
_fault(a_value_names_an_unknown_type(T))     :- digit(T,_,_,_), not _type(T).
_fault(a_threshold_names_an_unknown_type(T)) :- _has_threshold(T), not _type(T), T != sum.
_fault(share_of_names_an_unknown_type(T))    :- share_of(T), not _type(T).

_fault(a_value_is_given_twice(T,G))   :- value(T,G,V), value(T,G,W), V < W.
_fault(a_threshold_is_given_twice(T)) :- threshold(T,X), threshold(T,Y), X < Y.
_fault(a_digit_is_given_twice(T,G))   :- digit(T,G,P,D), digit(T,G,P,E), D < E.
_fault(a_digit_is_given_twice(T))     :- threshold_digit(T,P,D), threshold_digit(T,P,E), D < E.
_fault(a_type_is_given_twice(A))      :- agent(A,T), agent(A,U), T < U.
_fault(digits_is_given_twice)         :- 2 { _layout(K,Top) }.
_fault(share_parts_is_given_twice)    :- 2 { share_parts(D) }.
_fault(share_of_is_given_twice)       :- share_of(T), not _sought(T), share_of(U), T < U.

_fault(there_is_no_agent) :- _agents(0).
_fault(there_is_no_agent) :- _holders(0).
_fault(each_agent_needs_one_threshold(T))   :- bundle(_,_,T), not _sought(T), not _has_threshold(T), not _unbounded(T).
_fault(the_threshold_of_the_sum_is_missing) :- _about_sum, not _has_threshold(sum).

_fault(a_constant_has_an_unknown_value(symmetry))     :- symmetry != safe, symmetry != on, symmetry != off.
_fault(a_constant_has_an_unknown_value(leftovers))    :- leftovers != safe, leftovers != apart, leftovers != any.
_fault(a_constant_has_an_unknown_value(connectivity)) :- connectivity != reach, connectivity != edge.

% The facts of a ready-made rule do nothing without its file. clingo prints a weight that is no number, and so says that.
% The run goes on, since a rule of your own may be reading those facts.
#defined most_goods/1. #defined conflict/2. #defined category/2. #defined forbidden/2. #defined required/2. #defined _loaded/1.
_wants("rules/most-goods.lp") :- most_goods(_).
_wants("rules/conflicts.lp")  :- conflict(_,_).
_wants("rules/categories.lp") :- category(_,_).
_wants("rules/forbidden.lp")  :- forbidden(_,_).
_wants("rules/required.lp")   :- required(_,_).
:- #sum { your_facts_for_a_rule_are_ignored_unless_you_add_the_file(F) : _wants(F), not _loaded(F) } > 0.

% ASP has no way to raise an error. But clingo prints a weight that is no number, which names the fault.
% Then clingo 5 stops at the #sum that overflows, and clingo 6 at the #minimize. Given _halted,
% connected-bundles.lp makes no bundles, so that no constraint can fail before that.
{ _halt(I) } :- _fault(_), I = 1..3.
_halted :- _fault(_), #sum { F : _fault(F) ; 2147483647,I : _halt(I) } >= 2147483647.
#minimize { 2**31,I : _halt(I) }.
