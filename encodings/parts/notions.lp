% What the files in notions/ and objectives/ share: sums of values that must not be negative.
%
% They are exact at any size, through large-numbers.lp. A file says _notion, and gives
%
%   _demand(C)           the sum C must not be negative
%   _counted(C,S,T,G)    it has S (1 or -1) times type T's value of G
%   _term(C,P,D,Key)     it has the digit D at place P; small numbers are one digit, at place 0
%   _compared(C,A,B)     it is what A makes of her own bundle, less what she makes of B's,
%   _spared(C,G)         both without the good G
%   _allocate_all        no good may be left over
%   _excused(A)          A may envy others; only `mmsasp explain` says this
%
% These files treat agents of one type alike, so they read _gets(G,A), the allocation before seats.lp.

#defined _notion/0. #defined _demand/1. #defined _compared/3. #defined _spared/2. #defined _allocate_all/0.
#defined _digit/4. #defined _stated_digit/3. #defined _sought/1. #defined _excused/1.

% If a notion is asked for, thresholds are optional. A type without one accepts a bundle of any value.
_unbounded(T) :- _notion, _type(T), not _sought(T), 0 { threshold(T,X) ; _stated_digit(T,P,D) } 0.

_all_given(allocation) :- _allocate_all.
_rivals(A,B)    :- _allocate_all, agent(A,_), agent(B,_), A != B, not _excused(A).
_gets(G,A)      :- _notion, _in(allocation,G,A).
_piece(T,G,0,V) :- _notion, not _large, value(T,G,V), V != 0, V <= 2147483647.
_piece(T,G,P,D) :- _notion, _large, _digit(T,G,P,D).

_counted(C,1,T,G)      :- _compared(C,A,_), agent(A,T), _gets(G,A), not _spared(C,G).
_counted(C,-1,T,G)     :- _compared(C,A,B), agent(A,T), _gets(G,B), not _spared(C,G).
_term(C,P,S*D,(S,T,G)) :- _counted(C,S,T,G), _piece(T,G,P,D).

_claim(C)   :- _large, _demand(C).
_binding(C) :- _large, _demand(C), _active(allocation).
:- not _large, _demand(C), _active(allocation), not #sum { D,Key : _term(C,0,D,Key) } >= 0.

#include "own-notion.lp".
