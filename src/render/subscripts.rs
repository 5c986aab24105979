//! States' names as books set them: `q0` and `q_accept` get a subscript.

use itertools::Itertools;

use crate::signs::SUBSCRIPTS;

/// A stretch of a name, and the subscript that follows it.
pub(super) type Stretch = (String, String);

/// Each name in stretches. They all stay plain if two of them would otherwise look alike.
pub(super) fn subscripted(names: &[String]) -> Vec<Vec<Stretch>> {
    let set = names.iter().map(|name| stretches(name)).collect_vec();
    if set.iter().map(|name| in_unicode(name)).all_unique() {
        return set;
    }
    names.iter().map(|name| vec![(name.clone(), String::new())]).collect()
}

fn stretches(name: &str) -> Vec<Stretch> {
    let (mut stretches, mut plain) = (Vec::new(), String::new());
    for (_, word) in &name.chars().chunk_by(|&c| c.is_alphanumeric() || c == '_') {
        let word: String = word.collect();
        let (stem, rest) = word.split_at(word.ceil_char_boundary(1));
        let subscript = match rest.strip_prefix('_') {
            Some(label) if label.chars().all(|c| c.is_ascii_alphanumeric()) => label,
            None if rest.bytes().all(|byte| byte.is_ascii_digit()) => rest,
            _ => "",
        };
        if subscript.is_empty() || !stem.chars().all(char::is_alphabetic) {
            plain += &word;
        } else {
            stretches.push((std::mem::take(&mut plain) + stem, subscript.into()));
        }
    }
    if !plain.is_empty() {
        stretches.push((plain, String::new()));
    }
    stretches
}

/// The name in plain text, which can lower only digits.
pub(super) fn in_unicode(name: &[Stretch]) -> String {
    let lowered = |digit: char| SUBSCRIPTS.chars().nth(digit.to_digit(10)? as usize);
    let text = |(plain, subscript): &Stretch| {
        let digits: Option<String> = subscript.chars().map(lowered).collect();
        plain.clone() + &digits.unwrap_or_else(|| format!("_{subscript}"))
    };
    name.iter().map(text).collect()
}
