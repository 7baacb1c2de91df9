% Exact sums for a notion of your own: the predicates of notions.lp, without their underscores.
%
% They mean nothing until your file names itself by notion(N). It reads assign/2, and may tell any
% agents apart, so the allocation then does without seats.lp.

#defined notion/1. #defined demand/1. #defined counted/4. #defined term/4.
#defined compared/3. #defined spared/2. #defined allocate_all/0.

_notion               :- notion(_).
_unseated(allocation) :- notion(_).
_allocate_all         :- notion(_), allocate_all.
_demand(C)            :- notion(_), demand(C).
_counted(C,S,T,G)     :- notion(_), counted(C,S,T,G).
_term(C,P,D,Key)      :- notion(_), term(C,P,D,Key).
_compared(C,A,B)      :- notion(_), compared(C,A,B).
_spared(C,G)          :- notion(_), spared(C,G).
rivals(A,B)           :- notion(_), _rivals(A,B).
