//! From bytes, as people's editors save them, to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Diagnostic, Result};

/// The text, and a warning if its encoding had to be guessed.
pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<(String, Option<Diagnostic>)> {
    let marked = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0)));
    let mut guess = None;
    let mut text = match marked {
        Some((encoding, mark)) => {
            let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
            if damaged {
                let at = text.find('\u{fffd}').unwrap_or(0);
                let message = format!("the file begins as {}, but this is not", encoding.name());
                let problem = Diagnostic::new(name, message).at(&text, at..at + 1);
                return Err(problem.advise("save the file again as UTF-8").into());
            }
            text.trim_start_matches('\u{feff}').to_owned()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|invalid| {
            let (bytes, valid) = (invalid.as_bytes(), invalid.utf8_error().valid_up_to());
            let declared = declared_encoding(bytes);
            let encoding = declared.unwrap_or(WINDOWS_1252);
            let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
            let at = encoding.decode_without_bom_handling(&bytes[..valid]).0.len();
            guess = declared.is_none().then(|| {
                Diagnostic::new(name, "this is not UTF-8, so the file is read as Windows-1252")
                    .at(&text, at..at + 1)
                    .advise("if that is not the letter you typed, save the file as UTF-8")
                    .into_warning()
            });
            text
        }),
    };
    if text.contains('\0') {
        let problem = Diagnostic::new(name, "this is a binary file, not text");
        return Err(problem
            .advise("give the machine's own file, not a picture or an archive")
            .into());
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok((text, guess))
}

/// UTF-16 text that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let zeros = |skip| start.iter().skip(skip).step_by(2).filter(|&&byte| byte == 0).count();
    let is_high_byte = |high, low| zeros(high) * 4 > start.len() && zeros(low) * 16 <= start.len();
    match bytes.len() % 2 {
        0 if is_high_byte(1, 0) => Some(UTF_16LE),
        0 if is_high_byte(0, 1) => Some(UTF_16BE),
        _ => None,
    }
}

/// The code page that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label =
        start.strip_prefix("<?xml")?.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|&found| found != UTF_8 && found.is_ascii_compatible())
}
