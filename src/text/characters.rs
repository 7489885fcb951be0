//! The characters that word processors, PDFs and other keyboards put in place of plain ones.

/// What TeX has for spacing and sizing.
const TEX_LAYOUT: [&str; 11] =
    ["$", "\\(", "\\)", "\\,", "\\;", "\\:", "\\!", "\\ ", "\\left", "\\right", "\\displaystyle"];

/// It takes no room, so its author cannot know that it is there.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// A space of any width, none included.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// The length in bytes of the blank, or of TeX's spacing or sizing, that the text begins with.
pub(crate) fn leading_blank(text: &str) -> Option<usize> {
    // In double quotes, TOML and JSON turn the start of `\frac`, `\tfrac` and `\times` into a form feed or a tab.
    if ["\u{c}rac", "\tfrac", "\times"].iter().any(|command| text.starts_with(command)) {
        return None;
    }
    let blank = text.chars().next().filter(|&first| is_blank(first)).map(char::len_utf8);
    blank.or_else(|| TEX_LAYOUT.iter().find(|layout| text.starts_with(**layout)).map(|layout| layout.len()))
}

/// A hyphen, a dash or a minus sign.
pub(crate) fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '−' | '﹣' | '－')
}

/// The quotes of one kind, if this is a quote. Any of them closes a text that a curly one opens.
pub(crate) fn quotes_like(character: char) -> Option<&'static [char]> {
    const KINDS: [&[char]; 2] = [&['"', '“', '”', '„', '«', '»'], &['\'', '‘', '’', '‚']];
    KINDS.into_iter().find(|kind| kind.contains(&character))
}

/// The text inside the one pair of quotes that is around all of it, if there is one.
pub(crate) fn unquoted(text: &str) -> &str {
    let inside = || {
        let quotes = quotes_like(text.chars().next()?)?;
        text.strip_prefix(quotes)?.strip_suffix(quotes).filter(|inside| !inside.contains(quotes))
    };
    inside().unwrap_or(text)
}

/// ASCII for the full-width forms that East Asian keyboards type. Any other character stays.
pub(crate) fn narrowed(character: char) -> char {
    match character {
        '！'..='～' => char::from(b'!' + (u32::from(character) - u32::from('！')) as u8),
        _ => character,
    }
}

/// The character of a script that a word processor has replaced by this one.
pub(crate) fn untypeset(character: char) -> char {
    match character {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '−' | '–' | '‐' | '‑' => '-',
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    }
}

/// The ASCII character that this one passes for.
fn plain_twin(character: char) -> Option<char> {
    const CYRILLIC_AND_GREEK: &str = "аеіорѕсухАЕОРСХοινχΟΧ";
    const LATIN: &str = "aeiopscyxAEOPCXoivxOX";
    match character {
        _ if character.is_ascii() => None,
        _ if is_dash(character) => Some('-'),
        '！'..='～' => Some(narrowed(character)),
        '′' | '´' => Some('\''),
        '″' => Some('"'),
        _ => match quotes_like(character) {
            Some(kind) => Some(kind[0]),
            None => CYRILLIC_AND_GREEK.chars().zip(LATIN.chars()).find(|pair| pair.0 == character).map(|pair| pair.1),
        },
    }
}

/// A character as an error names it: with its code point, unless it is plain ASCII.
pub(crate) fn named(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_whitespace() && !character.is_control() => format!("the space {code}"),
        _ if is_invisible(character) || character.is_control() => format!("the invisible character {code}"),
        _ => format!("`{character}` ({code})"),
    }
}

/// What to do about the first character of the text that is not what it looks like.
pub(crate) fn fix_for_disguised(text: &str) -> Option<String> {
    text.chars().find_map(|character| match plain_twin(character) {
        Some(twin) => Some(format!("replace {} with a plain `{twin}`", named(character))),
        None if is_invisible(character) => Some(format!("delete {}", named(character))),
        None => (is_blank(character) && !character.is_ascii()).then(|| format!("retype {}", named(character))),
    })
}
