//! Keeps the user's text as text in each language that we write.

pub(super) use crate::text::xml;

pub(crate) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Text for pdflatex with no package. A character that it has no glyph for shows its code point.
pub(crate) fn latex(text: &str) -> String {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
                         _ pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let math = |command: &str| format!("\\ensuremath{{{command}}}");
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // Braces stop ligatures, and stop a bracket from being read as an option.
        '[' | ']' | '-' | '`' => format!("{{{c}}}"),
        'Ð' | 'ð' | 'Þ' | 'þ' => format!("U+{:04X}", c as u32),
        ' '..='~' | 'À'..='ÿ' => c.into(),
        'ο' => "o".into(),
        'α'..='ω' => math(&format!(
            "\\{}",
            GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default()
        )),
        '₀'..='₉' => math(&format!("{{}}_{}", c as u32 - '₀' as u32)),
        '⁰' | '⁴'..='⁹' => math(&format!("{{}}^{}", c as u32 - '⁰' as u32)),
        '¹' => math("{}^1"),
        '²' => math("{}^2"),
        '³' => math("{}^3"),
        '⁺' => math("{}^+"),
        '⁻' => math("{}^-"),
        'ᵏ' => math("{}^k"),
        'ᵢ' => math("{}_i"),
        'ⱼ' => math("{}_j"),
        'ₖ' => math("{}_k"),
        '∂' => math("\\partial"),
        '∩' => math("\\cap"),
        '¬' => math("\\neg"),
        '✓' => math("\\surd"),
        'Σ' => math("\\Sigma"),
        'Γ' => math("\\Gamma"),
        'Δ' => math("\\Delta"),
        '∅' => math("\\emptyset"),
        '∪' => math("\\cup"),
        '·' => math("\\cdot"),
        '→' => math("\\rightarrow"),
        '≤' => math("\\leq"),
        '∞' => math("\\infty"),
        '…' => "\\ldots{}".into(),
        '□' => "\\framebox[0.6em]{\\rule{0pt}{0.1ex}}".into(),
        _ => format!("{}U+{:04X}{}", math("\\langle"), c as u32, math("\\rangle")),
    };
    text.chars().map(escape).collect()
}
