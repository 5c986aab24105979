@NFA-explicit
%Alphabet-auto
%Initial r0
%Final r0
r0 48 r0
r0 49 r1
r1 48 r2
r1 49 r0
r2 48 r1
r2 49 r2
