tm marks

blank Λ
head 1
input "#Σ{}"
start "q'"
final "{done}"

"q'" -> "q'": Σ -> #;R
"q'" -> "q'": { -> };R
"q'" -> "q'": } -> ';R
"q'" -> "q''": Λ -> Σ;L
"q''" -> "q''": [#}] -> same;L
"q''" -> "q''": ' -> {;L
"q''" -> "{done}": Λ -> Λ;R
