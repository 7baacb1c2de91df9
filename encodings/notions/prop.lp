% Proportional: each of the N agents has 1/N of her value for all goods, or more.
%
%   clingo decide.lp notions/prop.lp INSTANCE.lp

_notion.
#defined _layout/2.

_demand(prop(A))        :- agent(A,_).
_counted(prop(A),1,T,G) :- agent(A,T), _gets(G,A).

% Her total over N is taken off, and one more if that leaves a remainder above 0. So it is
% rounded up, whether a negative quotient is rounded towards 0, as in clingo 5, or down, as in clingo 6.
_term(prop(A),P,-(X/N),part) :- agent(A,T), _agents(N), _dividend(T,P,X).
_term(prop(A),0,-1,rounding) :- agent(A,T), _agents(N), _dividend(T,0,X), X \ N > 0.

% A small total is the only dividend. A large one is divided as on paper, from its top place down.
_top_place(0)   :- not _large.
_top_place(Top) :- _layout(_,Top).
_column(T,P,S)  :- _type(T), _top_place(Top), P = 0..Top, S = #sum { D,G : _piece(T,G,P,D) }.
_dividend(T,P,S)              :- _top_place(P), _column(T,P,S).
_dividend(T,P,(X\N)*2**K + S) :- _dividend(T,P+1,X), _column(T,P,S), _agents(N), _layout(K,_).
