name: flip
source code: |
  # Flips bits, and rejects x and y. Café.
  input: '001'
  blank: ' '
  start state: go
  synonyms:
    no: {R: reject}
  table:
    go:
      0: {write: 1, R}
      1: {write: 0, R: go}
      [x, y]: no
      ' ': {L: done}
    done:
    reject:
positions: {}
