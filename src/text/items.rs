//! Splits an `.mc` file into items: a line, with the further-indented lines after it.

use super::{Cursor, Source};

fn is_content(line: &&str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with("//")
}

/// Such a line is a comment, unless it continues an item: `#` is also a letter.
fn begins_with_hash(line: &&str) -> bool {
    line.trim_start().starts_with('#')
}

fn indentation(line: &str) -> usize {
    let spaces = line.chars().take_while(|c| c.is_whitespace());
    spaces.fold(0, |column, c| if c == '\t' { column / 4 * 4 + 4 } else { column + 1 })
}

impl<'a> Source<'a> {
    /// A cursor for each item. The first is the header.
    pub fn items(self) -> impl Iterator<Item = Cursor<'a>> {
        let mut lines = self.text.lines().filter(is_content).peekable();
        while lines.next_if(begins_with_hash).is_some() {}
        let header = lines.peek().map_or(0, |line| indentation(line));
        // A paste often loses the indentation of its first line alone.
        let body = lines.clone().skip(1).filter(|line| !begins_with_hash(line));
        let margin = body.map(indentation).min().unwrap_or(0).max(header);
        let mut is_header = true;
        std::iter::from_fn(move || {
            let first = lines.find(|line| !begins_with_hash(line))?;
            let mut span = self.span(first);
            let mut open = if is_header { open_brackets(first) } else { 0 };
            let in_brackets = |line: &&str| line.trim_start().starts_with(')');
            while let Some(line) = lines.next_if(|line| {
                let continues = indentation(line) > margin
                    || open > 0 && (indentation(line) > header || in_brackets(line));
                continues && !(is_header && begins_with_hash(line))
            }) {
                span.end = self.span(line).end;
                open += if open > 0 { open_brackets(line) } else { 0 };
            }
            is_header = false;
            Some(Cursor::new(self, span))
        })
    }
}

fn open_brackets(line: &str) -> isize {
    let code = line.split("//").next().unwrap_or(line);
    let unquoted = code.split('"').step_by(2).flat_map(str::chars);
    unquoted.map(|c| isize::from(c == '(') - isize::from(c == ')')).sum()
}
