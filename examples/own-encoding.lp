% The shortest encoding that `mmsasp solve --encoding` can use: a start for your own.
% It reads value/3 and threshold/2, so it is right only while values add up to less than 2**27.

#defined chores/0. #defined complete/0. #defined edge/2.

{ assign(G,A) : agent(A,_) } 1 :- good(G).
:- chores, good(G), not 1 { assign(G,A) }.

link(G,H; H,G) :- edge(G,H).
reach(G,A) :- assign(G,A), not assign(H,A) : good(H), H < G.
reach(H,A) :- reach(G,A), link(G,H), assign(H,A).
:- assign(G,A), not reach(G,A), not complete.

:- agent(A,T), threshold(T,X), not #sum { V,G : assign(G,A), value(T,G,V) } >= X.
