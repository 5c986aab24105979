// ww on two tapes, by guessing the middle
tm guess
tapes 2
start s
final yes
s a,_ s a,a R,R
s b,_ s b,b R,R
s a,_ back a,_ d,L
s b,_ back b,_ d,L
s _,_ back _,_ d,L
back other,a back same,a d,L
back other,b back same,b d,L
back other,_ m same,_ d,R
m a,a m a,a R,R
m b,b m b,b R,R
m _,_ yes _,_ d,d
