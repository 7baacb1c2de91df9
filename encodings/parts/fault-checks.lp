% Refinement: a faulty instance gives neither "satisfiable" nor "unsatisfiable".
%
% ASP has no way to raise an error, so a fault does two things. A rule takes the absolute value of
% a symbol, which makes clingo print the name of the variable that holds it. Then a #sum overflows
% on purpose, which stops the run.

#defined digit/4. #defined threshold_digit/3. #defined layout/2. #defined carry_limit/1.
#defined share_of/1. #defined sought/1. #defined asks/1. #defined bit/4. #defined next/2.
#defined unbounded/1.

fault(negative) :- value(_,_,V), V < 0, not chores.
fault(negative) :- digit(_,_,_,D), D < 0, not chores.
said :- fault(negative), fault(A_value_is_negative_or_has_wrapped_past_32_bits),
        |A_value_is_negative_or_has_wrapped_past_32_bits| < 0.

% In the order of terms, all but the numbers come after 2**31-1, or are #inf.
fault(number) :- value(_,_,V), V > 2**31-1.
fault(number) :- threshold(_,X), X > 2**31-1.
fault(number) :- value(_,_,#inf).
fault(number) :- threshold(_,#inf).
said :- fault(number), fault(A_value_or_threshold_is_not_a_number),
        |A_value_or_threshold_is_not_a_number| < 0.

place_used(P) :- digit(_,_,P,_).
place_used(P) :- threshold_digit(_,P,_).
fault(place) :- place_used(_), not large.
fault(place) :- place_used(P), layout(_,Top), P > Top.
fault(place) :- place_used(P), P < 0.
said :- fault(place), fault(A_digit_has_a_place_that_the_fact_digits_does_not_give),
        |A_digit_has_a_place_that_the_fact_digits_does_not_give| < 0.

lower_digit(K,D) :- layout(K,Top), digit(_,_,P,D), P < Top.
lower_digit(K,D) :- layout(K,Top), threshold_digit(_,P,D), P < Top.
fault(digit) :- lower_digit(K,D), |D| >= 2**K.
said :- fault(digit), fault(A_digit_below_the_top_place_is_too_large_for_the_base),
        |A_digit_below_the_top_place_is_too_large_for_the_base| < 0.

% Without the fact `ordered.`, an instance's own next/2 is mixed with that of line.lp.
line_start(G) :- next(G,_), not next(_,G).
on_line(G)    :- line_start(G).
on_line(H)    :- on_line(G), next(G,H).
fault(line) :- 2 { line_start(G) }.
fault(line) :- next(G,_), not on_line(G).
fault(line) :- next(G,H), next(G,K), H < K.
fault(line) :- next(G,H), next(K,H), G < K.
said :- fault(line), fault(The_facts_next_must_make_one_line_and_need_the_fact_ordered),
        |The_facts_next_must_make_one_line_and_need_the_fact_ordered| < 0.

fault(good) :- edge(G,_), not good(G).
fault(good) :- edge(_,G), not good(G).
fault(good) :- value(_,G,V), V != 0, not good(G).
fault(good) :- digit(_,G,_,_), not good(G).
said :- fault(good), fault(An_edge_or_value_names_an_unknown_good),
        |An_edge_or_value_names_an_unknown_good| < 0.

has_threshold(T) :- threshold(T,_).
has_threshold(T) :- threshold_digit(T,_,_).
fault(type) :- value(T,_,V), V != 0, not type(T).
fault(type) :- digit(T,_,_,_), not type(T).
fault(type) :- has_threshold(T), not type(T), T != sum.
said :- fault(type), fault(A_value_or_threshold_names_an_unknown_type),
        |A_value_or_threshold_names_an_unknown_type| < 0.

fault(twice) :- value(T,G,V), value(T,G,W), V < W.
fault(twice) :- threshold(T,X), threshold(T,Y), X < Y.
fault(twice) :- agent(A,T), agent(A,U), T < U.
said :- fault(twice), fault(A_value_threshold_or_type_is_given_twice),
        |A_value_threshold_or_type_is_given_twice| < 0.

fault(agents) :- agents(0).
fault(agents) :- holders(0).
said :- fault(agents), fault(There_is_no_agent),
        |There_is_no_agent| < 0.

fault(threshold) :- bundle(_,_,T), not sought(T), not has_threshold(T), not unbounded(T).
fault(threshold) :- not sought(_), share_of(T), share_of(U), T < U.
said :- fault(threshold), fault(Each_agent_needs_one_threshold),
        |Each_agent_needs_one_threshold| < 0.

fault(total) :- asks(sum), not has_threshold(sum).
said :- fault(total), fault(The_threshold_of_the_sum_is_missing),
        |The_threshold_of_the_sum_is_missing| < 0.

fault(share_of) :- sought(T), not type(T).
said :- fault(share_of), fault(The_fact_share_of_names_an_unknown_type),
        |The_fact_share_of_names_an_unknown_type| < 0.

fault(option) :- symmetry != on, symmetry != off.
fault(option) :- leftovers != apart, leftovers != any.
fault(option) :- connectivity != reach, connectivity != edge.
said :- fault(option), fault(A_constant_has_an_unknown_value),
        |A_constant_has_an_unknown_value| < 0.

fault(base) :- layout(K,_), carry_limit(R), R > 2**(28-K).
fault(base) :- asks(sum), layout(_,Top), #sum { D/1024+1,T,I : bit(T,I,Top,D) } > 2**20.
said :- fault(base), fault(Too_many_goods_or_types_for_these_digits),
        |Too_many_goods_or_types_for_these_digits| < 0.

{ halt(1..3) } :- fault(_).
halted :- fault(_), not said, #sum { 2**31-I,I : halt(I) } >= 2**31-1.
