//! The many ways in which books, TeX and word processors spell a few signs.

/// What a sign of a textbook's expression means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    EmptyWord,
    EmptySet,
    AnySymbol,
    Union,
    Dot,
    Star,
    Intersection,
    Not,
}

/// Each sign, its characters, and its names in TeX.
const SPELLINGS: [(Sign, &str, &[&str]); 8] = [
    (
        Sign::EmptyWord,
        "εϵɛ𝛆𝛜𝜀𝜖𝜺𝝐𝝴𝞊𝞮𝟄λ𝛌𝜆𝝀Λ𝚲𝛬",
        &["epsilon", "varepsilon", "eps", "lambda", "Lambda"],
    ),
    (Sign::EmptySet, "∅Ø⌀", &["emptyset", "varnothing", "empty"]),
    (Sign::AnySymbol, "Σ∑𝚺𝛴", &["Sigma"]),
    (Sign::Union, "+＋∪⋃", &["cup", "union", "mid"]),
    (Sign::Dot, "·⋅∙•∘◦", &["cdot", "circ", "bullet"]),
    (Sign::Star, "*∗＊⁎⋆", &["ast", "star"]),
    (Sign::Intersection, "∩⋂", &["cap"]),
    (Sign::Not, "¬", &["neg", "lnot", "overline", "bar"]),
];

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "omicron",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

pub(crate) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub(crate) const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

impl Sign {
    pub fn of(c: char) -> Option<Self> {
        SPELLINGS.iter().find(|(_, chars, _)| chars.contains(c)).map(|&(sign, ..)| sign)
    }

    /// By its name in TeX, without the backslash.
    pub fn named(name: &str) -> Option<Self> {
        SPELLINGS.iter().find(|(.., names)| names.contains(&name)).map(|&(sign, ..)| sign)
    }

    /// The sign that is the whole of `text`, as one character or a name in TeX.
    pub fn spelt(text: &str) -> Option<Self> {
        let mut chars = text.chars();
        match (chars.next()?, chars.as_str()) {
            (only, "") => Self::of(only),
            ('\\', name) => Self::named(name),
            _ => None,
        }
    }
}

/// The small Greek letter that TeX calls `name`.
pub(crate) fn greek_letter(name: &str) -> Option<char> {
    let name = if name == "phi" { "varphi" } else { name };
    ('α'..='ω').zip(GREEK).find(|&(_, known)| known == name).map(|(letter, _)| letter)
}

/// The plain digit for `c`, if it is one of `digits`.
pub(crate) fn plain_digit(c: char, digits: &str) -> Option<char> {
    digits.chars().zip('0'..='9').find(|&(known, _)| known == c).map(|(_, plain)| plain)
}

/// Whether the letter `c` needs a backslash in a textbook's expression, to be read back as itself
/// and without a warning.
pub(crate) fn needs_backslash(c: char) -> bool {
    let is_operator = "\\(){}^!⁺".contains(c) || SUPERSCRIPTS.contains(c) || Sign::of(c).is_some();
    let is_doubtful = "|U.,?[φϕΦø∈єЄ∨ⁿⁱᵏᵐᴿ".contains(c) || ('\u{1d400}'..='\u{1d7ff}').contains(&c);
    is_operator || is_doubtful || is_space(c)
}

/// White space, and the invisible characters that come along when a formula is pasted.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || "\u{200b}\u{2062}".contains(c)
}

/// Whether `c` looks like a sign for the empty word or the empty set.
pub(crate) fn looks_empty(c: char) -> bool {
    matches!(Sign::of(c), Some(Sign::EmptyWord | Sign::EmptySet))
}
