//! A set of symbols as people type one: `ab`, `a,b`, `{a, b}`, `a-c` or `[a-c]`.

use itertools::Itertools;

use super::CharSet;

impl CharSet {
    /// The symbols of a list as people type one: `abc`, `a,b,c`, `{a, b, c}`, `a-c` or `[a-c]`.
    ///
    /// A comma, a space or a dash is itself a symbol where it stands first or last.
    ///
    /// ```
    /// use matrix_code::algebra::CharSet;
    ///
    /// assert_eq!(CharSet::from_list("{a-c, 0}"), "abc0".chars().collect());
    /// assert_eq!(CharSet::from_list("ab,"), "ab,".chars().collect());
    /// ```
    pub fn from_list(list: &str) -> Self {
        let list = without_brackets(list);
        let separated = |separator| {
            let items = list.split(separator).map(str::trim).collect_vec();
            Some(items).filter(|items| items.len() > 1 && !items.contains(&""))
        };
        let items = separated(',').or_else(|| separated(' ')).unwrap_or_else(|| vec![list]);
        Self::from_ranges(items.into_iter().flat_map(ranges))
    }
}

/// Brackets round nothing but other brackets, as in `[()]`, are symbols.
fn without_brackets(list: &str) -> &str {
    let named = list.split_once('=').filter(|(name, _)| name.trim() == "Σ");
    let set = named.map_or(list, |(_, set)| set).trim();
    let inside = [('{', '}'), ('[', ']')]
        .into_iter()
        .find_map(|(open, close)| set.strip_prefix(open)?.strip_suffix(close));
    match inside {
        Some(inside) if inside.contains(|c| !"()[]{}<>".contains(c)) => inside.trim(),
        _ if named.is_some() => set,
        _ => list,
    }
}

fn ranges(item: &str) -> Vec<(char, char)> {
    let chars = item.chars().collect_vec();
    if let ['"', only, '"'] | ['\'', only, '\''] = chars[..] {
        return vec![(only, only)];
    }
    let (mut ranges, mut rest) = (Vec::new(), &chars[..]);
    loop {
        rest = match *rest {
            [low, '-', high, ref after @ ..] if is_range(low, high) => {
                ranges.push((low, high));
                after
            }
            [symbol, ref after @ ..] => {
                ranges.push((symbol, symbol));
                after
            }
            [] => return ranges,
        };
    }
}

fn is_range(low: char, high: char) -> bool {
    let kinds = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    low < high && kinds.iter().any(|is_of_kind| is_of_kind(low) && is_of_kind(high))
}
