//! The user's text as a formula.

use itertools::Itertools;

use super::write::{Piece, latex, pieces};

/// What to put between `$` and `$`, as a person would write it: `a → X, R` is `a \to X, R`.
pub(crate) fn latex_math(text: &str) -> String {
    let pieces = pieces(text).collect_vec();
    let mut tex = String::new();
    // The scripts that the last symbol has. TeX refuses a second of either kind.
    let mut scripts = Vec::new();
    let mut at = 0;
    while let Some((typed, piece)) = pieces.get(at) {
        let run = pieces[at..].iter().take_while(|piece| is_letter(piece)).count();
        let script = match (*typed, piece) {
            ("'" | "′", _) => Some('\''),
            (_, Piece::Script(sign, _)) => Some(*sign),
            _ => None,
        };
        match script {
            None => scripts.clear(),
            Some('\'') if tex.ends_with('\'') => {}
            Some(sign) => {
                let sign = if sign == '_' { '_' } else { '^' };
                if at == 0 || pieces[at - 1].0 == " " || scripts.contains(&sign) {
                    tex += "{}";
                    scripts.clear();
                }
                scripts.push(sign);
            }
        }
        let next = match (*typed, piece) {
            _ if run > 0 => word(&pieces[at..at + run].iter().map(|piece| piece.0).join("")),
            (" ", _) => space(&pieces[..at], &pieces[at + 1..]).into(),
            ("′", _) => "'".into(),
            (_, Piece::Script(sign, body)) if body.len() == 1 => format!("{sign}{body}"),
            (_, Piece::Script(sign, body)) => format!("{sign}{{{body}}}"),
            (_, Piece::Math(sign)) => sign.clone(),
            (_, Piece::Text(text)) => sign(typed, text),
        };
        if ends_in_command(&tex) && next.starts_with(char::is_alphabetic) {
            tex.push(' ');
        }
        tex += &next;
        at += run.max(1);
    }
    // `$$` would open a display.
    if tex.is_empty() { "{}".into() } else { tex }
}

fn is_letter((typed, piece): &(&str, Piece)) -> bool {
    matches!(piece, Piece::Text(_)) && typed.starts_with(char::is_alphabetic)
}

fn word(letters: &str) -> String {
    match letters.len() {
        _ if !letters.is_ascii() => format!("\\textit{{{}}}", latex(letters)),
        1 => letters.into(),
        _ => format!("\\mathit{{{letters}}}"),
    }
}

fn sign(typed: &str, text: &str) -> String {
    match typed {
        "\\" => "\\backslash".into(),
        "#" | "$" | "%" | "&" | "_" | "{" | "}" => text.into(),
        "^" | "~" | "\"" | "`" => format!("\\mbox{{{text}}}"),
        _ if typed.is_ascii() && typed.starts_with(|c: char| c.is_ascii_graphic()) => typed.into(),
        _ => format!("\\mbox{{{text}}}"),
    }
}

/// TeX drops a space from a formula, which is right only where it puts in its own.
fn space(before: &[(&str, Piece)], after: &[(&str, Piece)]) -> &'static str {
    const SPACED: &str = "=<>:+-*→←↔↦⇒≤≥≠∈∉⊆⊂∪∩∧∨×·≡";
    match (before.last(), after.first()) {
        (Some((before, _)), Some((after, _)))
            if SPACED.contains(before) || SPACED.contains(after) || ",;".contains(before) =>
        {
            " "
        }
        _ => "\\ ",
    }
}

fn ends_in_command(tex: &str) -> bool {
    let stem = tex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    stem.len() < tex.len() && stem.ends_with('\\')
}

#[cfg(test)]
mod tests {
    use super::latex_math;

    #[test]
    fn labels_are_written_as_a_person_would() {
        for (text, tex) in [
            ("q₀", "q_0"),
            ("q₁₀", "q_{10}"),
            ("a → X, R", r"a \to X, R"),
            ("εa", r"\varepsilon a"),
            ("{q₀,q₁}", r"\{q_0,q_1\}"),
            ("even one", r"\mathit{even}\ \mathit{one}"),
            ("baş", r"\textit{ba\c{s}}"),
            ("q₁′²₂", "q_1'{}^2_2"),
            ("$^\\x", r"\$\mbox{\textasciicircum{}}\backslash x"),
            ("", "{}"),
        ] {
            assert_eq!(latex_math(text), tex);
        }
    }
}
