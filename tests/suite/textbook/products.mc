// aⁱbʲcⁱʲ for i, j ≥ 1
tm products
start s
final yes
s a fa a R
fa a fa a R
fa b fb b R
fb b fb b R
fb c fc c R
fc c fc c R
fc _ home _ L
home other home same L
home _ next _ R
next a skip _ R
next b end b R
skip a skip a R
skip b seek Y R
seek b seek b R
seek Z seek Z R
seek c back Z L
back Z back Z L
back b back b L
back Y more Y R
more b seek Y R
more Z undo Z L
undo Y undo b L
undo a undo a L
undo _ next _ R
end b end b R
end Z end Z R
end _ yes _ R
