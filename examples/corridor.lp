% Five offices on a corridor, for Ann and for two members of a lab, who value them alike.
good(a; b; c; d; e).
edge(a,b; b,c; c,d; d,e).

agent(ann).
value(ann,a,3). value(ann,b,1). value(ann,c,2). value(ann,d,2). value(ann,e,4).

agent(bo,lab). agent(cy,lab).
value(lab,a,1). value(lab,b,1). value(lab,c,2). value(lab,e,5).
