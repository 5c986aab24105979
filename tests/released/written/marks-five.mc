tm marks

blank Λ
head 1
input "#Σ{}"
start "q'"
final "{done}"

"q'" Σ "q'" # R
"q'" { "q'" } R
"q'" } "q'" ' R
"q'" Λ "q''" Σ L
"q''" [#}] "q''" same L
"q''" ' "q''" { L
"q''" Λ "{done}" Λ R
