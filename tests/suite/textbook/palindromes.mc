// Palindromes, with wildcards
tm palindromes
start s
final yes
s a ra _ R
s b rb _ R
s _ yes _ R
ra other ra same R
ra _ ca _ L
rb other rb same R
rb _ cb _ L
ca a back _ L
ca _ yes _ R
cb b back _ L
cb _ yes _ R
back other back same L
back _ s _ R
