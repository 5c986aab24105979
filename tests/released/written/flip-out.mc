tm machine

alias " "
marker *
input "0*01 1"
start 0
final halt

0 -> 0: 0 -> 1;R
0 -> 0: 1 -> 0;R
0 -> back: _ -> same;L
0 -> "halt-reject": x -> same;d
back -> halt: other -> same;d
