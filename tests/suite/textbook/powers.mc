// a^(2ⁿ)
tm powers
start s
final yes
s a one _ R
one X one X R
one _ yes _ R
one a even X R
even X even X R
even a odd a R
even _ back _ L
odd X odd X R
odd a even X R
back a back a L
back X back X L
back _ one _ R
