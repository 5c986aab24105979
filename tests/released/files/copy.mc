tm copy
tapes 2
S -> S: a,_ -> a,a;R,R | b,_ -> b,b;R,R
S -> H: _,_ -> _,_;d,d
