tm runs_off
S other S same R
S a H a d
