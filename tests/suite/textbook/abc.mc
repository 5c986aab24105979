// aⁿbⁿcⁿ
tm abc
start s
final yes
s a q1 X R
s Y q4 Y R
s _ yes _ R
q1 a q1 a R
q1 Y q1 Y R
q1 b q2 Y R
q2 b q2 b R
q2 Z q2 Z R
q2 c q3 Z L
q3 a q3 a L
q3 b q3 b L
q3 Y q3 Y L
q3 Z q3 Z L
q3 X s X R
q4 Y q4 Y R
q4 Z q4 Z R
q4 _ yes _ R
