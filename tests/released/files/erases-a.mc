tm erases_a
S a H b d
S b S b R
