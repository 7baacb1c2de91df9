% A faulty instance must give neither "satisfiable" nor "unsatisfiable". ASP has no way to raise
% an error, so a fault does two things. A rule takes the absolute value of a symbol, which
% makes clingo print the name of the variable that holds it. Then a #sum overflows on purpose,
% which stops the run.

fault(negative) :- digit(_,_,_,D), D < 0, not chores.
said :- fault(negative), fault(A_value_is_negative_or_has_wrapped_past_32_bits),
        |A_value_is_negative_or_has_wrapped_past_32_bits| < 0.

fault(good) :- edge(G,_), not good(G).
fault(good) :- edge(_,G), not good(G).
fault(good) :- digit(_,G,_,_), not good(G).
said :- fault(good), fault(An_edge_or_value_names_an_unknown_good),
        |An_edge_or_value_names_an_unknown_good| < 0.

fault(type) :- digit(T,_,_,_), not type(T).
fault(type) :- threshold_digit(T,_,_), not type(T), T != sum.
said :- fault(type), fault(A_value_or_threshold_names_an_unknown_type),
        |A_value_or_threshold_names_an_unknown_type| < 0.

fault(twice) :- value(T,G,V), value(T,G,W), V < W.
fault(twice) :- threshold(T,X), threshold(T,Y), X < Y.
fault(twice) :- agent(A,T), agent(A,U), T < U.
said :- fault(twice), fault(A_value_threshold_or_type_is_given_twice),
        |A_value_threshold_or_type_is_given_twice| < 0.

fault(agents) :- agents(0).
said :- fault(agents), fault(There_is_no_agent),
        |There_is_no_agent| < 0.

fault(base) :- large, layout(K,_), carry_limit(R), R > 2**(28-K).
said :- fault(base), fault(Too_many_goods_for_these_digits),
        |Too_many_goods_for_these_digits| < 0.

{ halt(1..3) } :- fault(_).
halted :- fault(_), not said, #sum { 2**31-I,I : halt(I) } >= 2**31-1.
