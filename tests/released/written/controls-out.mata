@NFA-explicit
%Alphabet-auto
%Initial S
%Final H
S 0 A
S 9 A
A 1 H
