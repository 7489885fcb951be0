//! Keeps users' text as text in each output language.

use crate::text::{printable, shortened};

fn escape(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    printable(text).chars().map(|character| replacement(character).unwrap_or_else(|| character.into())).collect()
}

/// For SVG and HTML, in content and in attributes.
pub(crate) fn xml(text: &str) -> String {
    escape(text, |character| "&<>\"'".contains(character).then(|| format!("&#{};", u32::from(character))))
}

/// For Graphviz's HTML-like labels, where a backslash would still start `\N` and the like. It refuses
/// a long text, so that is shortened.
pub(crate) fn dot(text: &str) -> String {
    escape(&shortened(&printable(text)), |character| match character {
        '\\' => Some("\\\\".into()),
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' | '[' | ']' => Some(format!("&#{};", u32::from(character))),
        _ => None,
    })
}

/// TeX can neither read nor measure a long line, so that is shortened.
pub(crate) fn tex(text: &str) -> String {
    escape(&shortened(&printable(text)), |character| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Some(format!("\\{character}")),
        '[' | ']' | '*' => Some(format!("{{{character}}}")),
        '\\' => Some("\\textbackslash{}".into()),
        '^' => Some("\\textasciicircum{}".into()),
        '~' => Some("\\textasciitilde{}".into()),
        '<' | '>' | '|' => Some(format!("${character}$")),
        '×' => Some("$\\times$".into()),
        '√' => Some("$\\surd$".into()),
        '≈' => Some("$\\approx$".into()),
        '→' => Some("$\\to$".into()),
        'π' => Some("$\\pi$".into()),
        _ if pdflatex_knows(character) => None,
        // XeLaTeX and LuaLaTeX take any letter; pdfLaTeX would stop, so it prints the letter's number.
        _ => Some(format!("{{\\ifdefined\\Umathchar {character}\\else[U+{:04X}]\\fi}}", u32::from(character))),
    })
}

/// ASCII, and the Latin letters and signs that its default font encoding has.
pub(super) fn pdflatex_knows(character: char) -> bool {
    let needs_other_fonts = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    character.is_ascii()
        || "–—‘’“”…†".contains(character)
        || (('\u{a0}'..='\u{17f}').contains(&character) && !needs_other_fonts.contains(character))
}

pub(crate) fn markdown(text: &str) -> String {
    escape(text, |character| "\\`*_[]<>|&~$#!".contains(character).then(|| format!("\\{character}")))
}

/// A relative path as the target of a link.
pub(crate) fn url(path: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._/".contains(&byte);
    path.bytes().map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}

/// Spreadsheets run a cell that opens like a formula; an apostrophe makes it text.
pub(crate) fn spreadsheet(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
