% Proportional: each of the N agents has 1/N of her value for all goods, or more.
%
%   clingo decide.lp notions/prop.lp INSTANCE.lp

notion(prop).
#defined layout/2.

demand(prop(A))        :- agent(A,_).
counted(prop(A),1,T,G) :- agent(A,T), assign(G,A).

% Her total over N is taken off, and one more if that leaves a remainder.
term(prop(A),P,-(X/N),part) :- agent(A,T), agents(N), dividend(T,P,X).
term(prop(A),0,-1,rounding) :- agent(A,T), agents(N), dividend(T,0,X), X \ N > 0.

% A small total is the only dividend. A large one is divided as on paper, from its top place down.
top_place(0)   :- not large.
top_place(Top) :- layout(_,Top).
column(T,P,S)  :- type(T), top_place(Top), P = 0..Top, S = #sum { D,G : piece(T,G,P,D) }.
dividend(T,P,S)              :- top_place(P), column(T,P,S).
dividend(T,P,(X\N)*2**K + S) :- dividend(T,P+1,X), column(T,P,S), agents(N), layout(K,_).
