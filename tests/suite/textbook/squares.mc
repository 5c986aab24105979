// ww: it finds the middle, and then compares the halves
tm squares
start s
final yes
s a r A R
s b r B R
s _ yes _ R
s C l C L
s D l D L
r a r a R
r b r b R
r _ e _ L
r C e C L
r D e D L
e a k C L
e b k D L
k a k a L
k b k b L
k A s A R
k B s B R
l A l A L
l B l B L
l X l X L
l _ m _ R
m A fa _ R
m B fb _ R
m X yes X R
fa A fa A R
fa B fa B R
fa X fa X R
fa C l X L
fb A fb A R
fb B fb B R
fb X fb X R
fb D l X L
