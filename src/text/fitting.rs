//! Fits text into the room that there is.

use itertools::Itertools;

use super::joined;

/// The width of output that goes to a file or a pipe.
const DEFAULT_WIDTH: usize = 80;
const NARROWEST: usize = 40;
/// Longer lines are hard to follow, however wide the terminal.
const WIDEST: usize = 120;

const INDENT: &str = "  ";
const MAX_WORD: usize = 120;
const MAX_TITLE: usize = 300;
/// Graphviz reads at most 16,384 bytes of text in one piece, and TeX measures at most 16,384 points.
const MAX_TEXT: usize = 1000;

/// The columns that a report on standard output keeps to.
pub(crate) fn terminal_width() -> usize {
    let terminal = console::Term::stdout();
    let size = terminal.size_checked().filter(|_| terminal.is_term());
    size.map_or(DEFAULT_WIDTH, |(_, columns)| usize::from(columns).clamp(NARROWEST, WIDEST))
}

/// The words of a text. A point such as `(1, 0)` is one word.
pub(crate) fn words(text: &str) -> Vec<String> {
    let opens_a_point = |word: &str| {
        word.ends_with(',')
            && word.matches('(').count() > word.matches(')').count()
            && word.contains(|character: char| character.is_ascii_digit())
    };
    let pieces: Vec<&str> = text.split_whitespace().collect();
    pieces.chunk_by(|piece, _| opens_a_point(piece)).map(|word| word.join(" ")).collect()
}

/// As many items on each line as fit. An item that is too long has a line to itself.
pub(crate) fn flowed(items: impl IntoIterator<Item = String>, gap: &str, width: usize) -> Vec<String> {
    filled(items, gap, |line| line.chars().count() <= width)
}

/// As [`flowed`], by any measure of a line.
pub(crate) fn filled(items: impl IntoIterator<Item = String>, gap: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let join =
        |line: String, item: String| Some([&line, gap, &item].concat()).filter(|both| fits(both)).ok_or((line, item));
    items.into_iter().coalesce(join).collect()
}

/// Breaks text between its [`words`] into lines of at most `width` characters.
pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    flowed(words(text), " ", width)
}

/// All lines but the first are set in.
pub(crate) fn hanging(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().enumerate().map(|(index, line)| if index == 0 { line } else { format!("{INDENT}{line}") })
}

/// A long line goes on, set in, beneath itself.
pub(crate) fn folded(line: &str, width: usize) -> Vec<String> {
    if line.chars().count() <= width {
        return vec![line.into()];
    }
    hanging(wrapped(line, width.saturating_sub(INDENT.len()))).collect()
}

/// At most `most` characters, with `…` for the middle. Both ends stay, since a path or a title tells most there.
pub(crate) fn elided(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let head: String = text.chars().take(most / 2).collect();
    let tail: String = text.chars().skip(length - most.saturating_sub(1) / 2).collect();
    format!("{head}…{tail}")
}

/// A user's text, without the middle of whatever is too long for a figure or a table.
pub(crate) fn shortened(text: &str) -> String {
    elided(&joined(text.split(' ').map(|word| elided(word, MAX_WORD)), " "), MAX_TEXT)
}

/// [`shortened`] to a few lines.
pub(crate) fn shortened_title(title: &str) -> String {
    elided(&shortened(title), MAX_TITLE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_never_broken_and_a_remark_may_be() {
        let lines = wrapped("to (cos(π/7), ≈0.43)[1 2] 1→(x1, 0) ≈(1, 2) (tie, coin 1/2, late)", 1);
        let expected = ["to", "(cos(π/7), ≈0.43)[1", "2]", "1→(x1, 0)", "≈(1, 2)", "(tie,", "coin", "1/2,", "late)"];
        assert_eq!(lines, expected);
    }

    #[test]
    fn only_what_is_too_long_loses_its_middle() {
        assert_eq!([elided("abcde", 5), elided("abcdef", 5), elided("äbcdeö", 4)], ["abcde", "ab…ef", "äb…ö"]);
        let title = shortened(&format!("{}: convergence is violated", "é".repeat(17_000)));
        assert!(title.chars().count() < 150 && title.ends_with("é: convergence is violated"));
        assert_eq!(shortened(&"a ".repeat(17_000)).chars().count(), MAX_TEXT);
    }
}
