// Shortest paths: the minutes from home to work, by bus (b), cycle (c) or train (t).
weighted roads over tropical

start home
final work

home -> market: b / 7 | c / 9
home -> station: c / 20
market -> station: c / 6
market -> work: b / 25
station -> market: b / 5
station -> work: t / 11
