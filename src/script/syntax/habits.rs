//! Syntax errors, explained for people who come from Python, or paste from a typeset page.

use rhai::{ParseError, ParseErrorType, Token};

use super::{MAX_SYNTAX_DEPTH, Tokens, spot};
use crate::error::{Error, Place, Result};

/// What was written, and what to write.
const FOREIGN_WORDS: &[(&str, &str)] = &[
    ("def", "write `fn name(a, b) { … }`"),
    ("function", "write `fn name(a, b) { … }`"),
    ("elif", "write `else if`"),
    ("lambda", "write a closure, as in `|p| p != view.me`"),
    ("not in", "write `!in`"),
    ("and", "write `&&`"),
    ("or", "write `||`"),
    ("not", "write `!`, as in `!(a == b)`"),
    ("is", "write `==` or `!=`; nothing is written `()`"),
    ("import", "remove it; a script is one file, and has the whole vocabulary"),
    ("raise", "write `throw \"message\"`"),
    ("assert", "write `if !condition { throw \"message\"; }`"),
    ("except", "write `catch`"),
    ("match", "write `switch value { 0 => a, _ => b }`"),
    ("var", "write `let`"),
    ("mut", "leave it out; every `let` can be changed"),
    ("null", "write `()`"),
    ("nil", "write `()`"),
];

const FOREIGN_SIGNS: &[(&str, &str)] = &[
    ("≤", "write `<=`"),
    ("≥", "write `>=`"),
    ("≠", "write `!=`"),
    ("×", "write `*`"),
    ("·", "write `*`"),
    ("÷", "write `/`"),
    ("²", "write `** 2`"),
    ("++", "write `+= 1`"),
    ("->", "leave out the type"),
    ("::", "write the plain name; a constant is visible in every function"),
];

const FLOOR_DIVISION: (&str, &str) =
    ("`//` starts a comment, and does not divide", "write floor(a / b); if this is a comment, put a word in it");

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The line's code, without what is in quotes, and its comment.
fn split_comment(line: &str) -> (String, &str) {
    let (mut code, mut quote) = (String::new(), None);
    for (offset, character) in line.char_indices() {
        match quote {
            Some(opening) => quote = Some(opening).filter(|&opening| opening != character),
            None if line[offset..].starts_with("//") => return (code, line[offset + 2..].trim()),
            None => {
                quote = matches!(character, '"' | '`').then_some(character);
                code.push(character);
            }
        }
    }
    (code, "")
}

fn ends_in_operand(code: &str) -> bool {
    code.trim_end().ends_with(|last| is_word_character(last) || matches!(last, ')' | ']'))
}

/// Whether the comment on this line reads like the rest of a division.
fn may_divide(line: &str) -> bool {
    let (code, comment) = split_comment(line);
    let is_prose = comment
        .split_whitespace()
        .zip(comment.split_whitespace().skip(1))
        .any(|(first, second)| first.ends_with(is_word_character) && second.starts_with(is_word_character));
    let starts_with_digit = comment.starts_with(|first: char| first.is_ascii_digit());
    ends_in_operand(&code) && !is_prose && (starts_with_digit || comment.ends_with([';', '{', ')', ']']))
}

/// `n // 2` at the end of a block is valid Rhai, and gives `n`.
pub(super) fn refuse_floor_division(tokens: &Tokens, path: &str, text: &str) -> Result<()> {
    for (line, number) in text.lines().zip(1..) {
        let divisor = split_comment(line).1.trim_end_matches(';').parse::<u64>();
        let ends_in_arithmetic = || {
            let onward = &tokens[tokens.partition_point(|(_, at)| at.line < number)..];
            let mut code = onward.iter().take_while(|(_, at)| at.line == number).map(|(token, _)| token).peekable();
            code.peek().is_some() && !code.any(|token| *token == Token::DoubleArrow)
        };
        if divisor.is_ok_and(|divisor| divisor > 1) && may_divide(line) && ends_in_arithmetic() {
            let column = line.split("//").next().unwrap_or_default().chars().count() + 1;
            let (cause, fix) = FLOOR_DIVISION;
            return Err(Error::new(cause).at(&Place::line(path, text, number as usize, column)).fix(fix));
        }
    }
    Ok(())
}

fn habit_on(line: &str) -> Option<(String, &'static str)> {
    let code = split_comment(line).0;
    let words: Vec<&str> =
        code.split(|character| !is_word_character(character)).filter(|word| !word.is_empty()).collect();
    let spaced = format!(" {} ", words.join(" "));
    let foreign = |(written, fix): &(&str, &'static str)| (format!("scripts have no `{written}`"), *fix);
    let has_between_digits = |signs: &[u8]| {
        code.as_bytes()
            .windows(3)
            .any(|text| text[0].is_ascii_digit() && signs.contains(&text[1]) && text[2].is_ascii_digit())
    };
    let is_comprehension =
        code.split_once('[').is_some_and(|(_, rest)| rest.contains(" for ") && rest.contains(" in "));
    let own = |cause: &str, fix| Some((cause.to_owned(), fix));
    if code.replace("#{", "").contains('#') {
        own("`#` does not start a comment", "write `//`")
    } else if line.trim().starts_with("\"\"\"") || line.trim().starts_with("'''") {
        own("scripts have no triple quotes", "start each line of a comment with `//`")
    } else if is_comprehension {
        own("scripts have no list comprehensions", "write `list.filter(|p| …).map(|p| …)`")
    } else if let Some(word) = FOREIGN_WORDS.iter().find(|(word, _)| spaced.contains(&format!(" {word} "))) {
        Some(foreign(word))
    } else if let Some(sign) = FOREIGN_SIGNS.iter().find(|(sign, _)| code.contains(sign)) {
        Some(foreign(sign))
    } else if has_between_digits(b".") {
        own("scripts have no decimal numbers", "write a fraction, such as 1/2 for 0.5")
    } else if has_between_digits(b"eE") || ["1e-", "1E-"].iter().any(|start| code.contains(start)) {
        own("scripts have no exponents in numbers", "write a power, such as 10 ** 6 or 10 ** -6")
    } else if code.trim_end().ends_with(':') {
        own("a colon does not open a block", "put the block in braces: `if condition { … } else { … }`")
    } else if may_divide(line) {
        own(FLOOR_DIVISION.0, FLOOR_DIVISION.1)
    } else {
        None
    }
}

fn general_fix(error: &ParseErrorType, line: &str) -> String {
    match error {
        ParseErrorType::ExprTooDeep => {
            format!("nest at most {MAX_SYNTAX_DEPTH} levels deep; move a part into a function")
        }
        ParseErrorType::Reserved(_) => "Rhai keeps this word for itself; use another name".into(),
        ParseErrorType::ExprExpected(what) if what.contains("literal") => {
            "a case of `switch` is a whole number, a text, a range or a list of them; otherwise use `if`".into()
        }
        ParseErrorType::MissingToken(token, _)
            if token == ";" && line.contains(" else ") && !line.contains("else {") =>
        {
            "write `if condition { a } else { b }`".into()
        }
        ParseErrorType::MissingToken(token, _) if token == ";" => "end the statement before this point with `;`".into(),
        ParseErrorType::MissingToken(token, _) if token == "]" && line.contains(':') => {
            "for a slice, write `list.extract(start..end)`".into()
        }
        ParseErrorType::MissingToken(token, _) if token == ")" && line.contains(',') => {
            "check the brackets; a pair is a list `[a, b]`, or a `point(x, y)`".into()
        }
        ParseErrorType::BadInput(rhai::LexError::MalformedChar(_)) => "put a text in double quotes".into(),
        ParseErrorType::BadInput(rhai::LexError::MalformedNumber(_)) => {
            "write a whole number below 2 ** 63, and a larger one as a product or a power".into()
        }
        ParseErrorType::BadInput(rhai::LexError::MalformedIdentifier(_) | rhai::LexError::UnexpectedInput(_))
            if !line.is_ascii() =>
        {
            "outside texts and comments, use only ASCII letters, digits and signs".into()
        }
        _ => "check the brackets, quotes and semicolons up to this point".into(),
    }
}

pub(super) fn explain(error: &ParseError, path: &str, text: &str) -> Error {
    let (at, lines) = (spot(error.position()), text.lines().collect::<Vec<_>>());
    let is_at_end = error.position().is_none() || at.line as usize > lines.len();
    let number = if is_at_end { lines.len() } else { at.line as usize };
    let line = lines[..number].last().copied().unwrap_or_default();
    // A comment that swallows the end of a statement shows only on a later line.
    let before = || lines[..number.saturating_sub(1)].iter().rposition(|line| !split_comment(line).0.trim().is_empty());
    let place = |number, column| Place::line(path, text, number, column);
    match (habit_on(line), before().filter(|&index| may_divide(lines[index]))) {
        (Some((cause, fix)), _) => Error::new(cause).fix(fix).at(&place(number, at.column as usize)),
        (None, Some(index)) => Error::new(FLOOR_DIVISION.0).fix(FLOOR_DIVISION.1).at(&place(index + 1, 1)),
        (None, None) if is_at_end && text.matches('{').count() > text.matches('}').count() => {
            Error::new("the script ends inside a block").fix("close each `{` with a `}`").at(&place(number, 1))
        }
        (None, None) => Error::new(format!("syntax error: {}", error.err_type()))
            .fix(general_fix(error.err_type(), line))
            .at(&place(number, at.column as usize)),
    }
}
