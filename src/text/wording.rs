//! Small pieces of the sentences that we write.

use unicode_width::UnicodeWidthStr;

use crate::algebra::chars::write_visibly;

/// `text` on one line, with escapes for the characters that nobody could see.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        // A combining accent is seen well enough on the letter before it.
        if ('\u{300}'..'\u{2000}').contains(&c) && !c.is_whitespace() && !shown.is_empty() {
            shown.push(c);
        } else {
            write_visibly(c, &mut shown);
        }
    }
    shown
}

/// Breaks `text` at spaces outside quotes, into lines of about `width` columns.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used, mut quoted) = (Vec::new(), 0, false);
        for word in paragraph.split(' ') {
            if used > 0 && used + word.width() > width && !quoted {
                lines.push(std::mem::take(&mut line).join(" "));
                used = 0;
            }
            quoted ^= word.matches('"').count() % 2 == 1;
            used += word.width() + 1;
            line.push(word);
        }
        lines.push(line.join(" "));
    }
    lines
}

/// `1 step`, `2 steps`.
pub(crate) fn count(number: impl std::fmt::Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// The user's text in quotes, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((cut, _)) => format!("{:?}… ({} symbols)", &text[..cut], text.chars().count()),
        None => format!("{text:?}"),
    }
}

/// The first few names, with commas between them, or `None` if there is no name.
pub(crate) fn first_few(mut names: impl Iterator<Item = impl AsRef<str>>) -> Option<String> {
    let mut shown: Vec<String> = names.by_ref().take(6).map(|name| name.as_ref().into()).collect();
    if names.next().is_some() {
        shown.push("…".into());
    }
    if shown.is_empty() { None } else { Some(shown.join(", ")) }
}

/// `text` as text of XML or HTML.
pub(crate) fn xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
