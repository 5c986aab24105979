tm has_a
S a H a d
S b S b R
