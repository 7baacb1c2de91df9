% What the files in notions/ and objectives/ share: sums of values that must not be negative.
%
% They are exact at any size, through large-numbers.lp. A file names itself by notion(N), and gives
%
%   demand(C)          the sum C must not be negative
%   counted(C,S,T,G)   it has S (1 or -1) times type T's value of G
%   term(C,P,D,Key)    it has the digit D at place P; small numbers are one digit, at place 0
%   compared(C,A,B)    it is what A makes of her own bundle, less what she makes of B's,
%   spared(C,G)        both without the good G
%   allocate_all       no good may be left over

#defined notion/1. #defined demand/1. #defined compared/3. #defined spared/2. #defined allocate_all/0.
#defined digit/4. #defined threshold_digit/3. #defined sought/1.

% Beside a notion, an agent needs no threshold.
unbounded(T) :- notion(_), type(T), not sought(T), not threshold(T,_), not threshold_digit(T,_,_).

rivals(A,B)    :- allocate_all, agent(A,_), agent(B,_), A != B.
piece(T,G,0,V) :- notion(_), not large, value(T,G,V), V != 0.
piece(T,G,P,D) :- notion(_), large, digit(T,G,P,D).

counted(C,1,T,G)    :- compared(C,A,_), agent(A,T), assign(G,A), not spared(C,G).
counted(C,-1,T,G)   :- compared(C,A,B), agent(A,T), assign(G,B), not spared(C,G).
term(C,P,S*D,(S,G)) :- counted(C,S,T,G), piece(T,G,P,D).

claim(C)   :- large, demand(C).
binding(C) :- large, demand(C), active(allocation).
:- not large, demand(C), active(allocation), not #sum { D,Key : term(C,0,D,Key) } >= 0.
:- allocate_all, active(allocation), good(G), not taken(allocation,G).
