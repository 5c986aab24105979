// Symbols that are signs elsewhere, a blank of its own, and a head off square 0.
tm marks
start "q'"
final "{done}"
blank Λ
head 1
input "#Σ{}"
"q'" Σ "q'" # R
"q'" { "q'" } R
"q'" } "q'" ' R
"q'" Λ "q''" Σ L
"q''" [#}] "q''" same L
"q''" ' "q''" { L
"q''" Λ "{done}" Λ R
