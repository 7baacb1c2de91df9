:- assign(e,A), assign(f,A).
