fsm broken
S -> 
