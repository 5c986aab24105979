tm starts_a
S a H a d
