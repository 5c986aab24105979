tm machine

blank □
start "right.go"
final done

"right.go" -> "right.go": other -> same;R
"right.go" -> mark: □ -> same;d
mark -> done: [^a] -> #;d
