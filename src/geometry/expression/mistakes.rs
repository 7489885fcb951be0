//! What is wrong with an expression, where, and what to write instead.

use crate::error::Error;
use crate::geometry::Number;
use crate::keyword::suggest;
use crate::text::characters::{fix_for_disguised, named};
use crate::text::elided;

const MAX_QUOTED_CHARACTERS: usize = 60;

const WHAT_CAN_BE_WRITTEN: &str = "write an integer, a decimal such as 1.5, a fraction such as \"3/2\", or an \
                                   expression such as \"sqrt(3)/2\" or \"1+cos(pi*2/5)\"";

pub(super) fn malformed(cause: impl Into<String>) -> Error {
    Error::new(cause).fix(WHAT_CAN_BE_WRITTEN)
}

pub(super) fn past_limit(limit: impl Into<String>) -> Error {
    Error::new(format!("it is past the limit of {}", limit.into())).fix("use a simpler number")
}

pub(super) fn misplaced_pi() -> Error {
    Error::new("pi can only be in the angle of a cos or sin, as a rational multiple")
        .fix("write an angle like cos(pi*2/5) or cos(72°); for pi as a length, write a decimal near it")
}

pub(super) fn excerpt(text: &str) -> String {
    elided(text, MAX_QUOTED_CHARACTERS)
}

/// The place of byte `start`.
pub(super) fn at_character(expression: &str, start: usize) -> String {
    format!("at character {}", expression[..start].chars().count() + 1)
}

impl Number {
    /// For what a table or a picture has rounded. `subject` opens the sentence.
    pub(crate) fn refusal_of_rounded(subject: &str) -> Error {
        Error::new(format!("{subject} a rounded label")).fix(
            "copy the exact `start` from a trace saved with --trace t.json; a decimal without `≈` is read as \
             exactly that decimal",
        )
    }
}

/// For a word, `start` bytes into the expression, that means nothing.
pub(super) fn not_understood(expression: &str, start: usize, word: &str) -> Error {
    let (before, after) = (expression[..start].trim(), &expression[start + word.len()..]);
    let is_rounded = match word {
        "≈" | "~" | "\\approx" | "…" => true,
        // A report calls a coordinate x1 or y1 if it would need too many digits.
        "x" | "y" => before.is_empty() && after.parse::<u32>().is_ok(),
        _ => word.ends_with("..."),
    };
    if is_rounded {
        return Number::refusal_of_rounded("it is");
    }
    let fix = match word {
        "," => "write a decimal with a point, as in 1.5, or a fraction such as \"3/2\", and no separators of thousands"
            .into(),
        "x" | "X" if !before.is_empty() => "to multiply, write `*`".into(),
        "[" | "]" => "use round brackets".into(),
        "%" => "write a share as a fraction, such as \"1/10\"".into(),
        "±" | "\\pm" => "choose one sign".into(),
        _ if ["nan", "inf", "infinity", "∞", "\\infty"].contains(&&*word.to_lowercase()) => {
            "give a finite number".into()
        }
        _ if word.starts_with('\\') => {
            suggest(word, &["\\frac", "\\sqrt", "\\cos", "\\sin", "\\pi", "\\cdot", "\\times"])
        }
        _ if word.len() > 1 && word.starts_with(|first: char| first.is_ascii_alphabetic()) => {
            // A look-alike letter ends a name, so the fault can be just after it.
            let next: String = after.chars().take(1).collect();
            fix_for_disguised(&next).unwrap_or_else(|| suggest(word, &["sqrt", "cos", "sin", "pi"]))
        }
        _ => fix_for_disguised(&format!("{word}{}", String::from_iter(after.chars().take(1))))
            .unwrap_or_else(|| WHAT_CAN_BE_WRITTEN.into()),
    };
    let shown = match word.parse::<char>() {
        Ok(character) => named(character),
        Err(_) => format!("`{}`", excerpt(word)),
    };
    Error::new(format!("{shown} is not understood {}", at_character(expression, start))).fix(fix)
}

/// For a word, `start` bytes into the expression, that follows a whole number or expression.
pub(super) fn missing_operator(expression: &str, start: usize) -> Error {
    let error = Error::new(format!("an operator is missing {}", at_character(expression, start)));
    match expression[..start].chars().next_back().filter(|gap| !gap.is_ascii() && !gap.is_alphanumeric()) {
        Some(gap) if fix_for_disguised(&gap.to_string()).is_some() => {
            error.fix(format!("delete {} before it, or put `+` or `*` there", named(gap)))
        }
        _ => error.fix("put `+` or `*` there, or write the digits of one number together"),
    }
}

/// For `cos(72)`.
pub(super) fn angle_without_unit(function: &str, angle: &Number) -> Error {
    let error = Error::new("an angle must be a rational multiple of pi, or be marked as degrees");
    match (angle.to_i64(), (angle / Number::integer(180)).parts()) {
        (Some(degrees), Some((top, bottom))) => error.fix(format!(
            "for degrees, write {function}({degrees}°), {function}({degrees}deg) or {function}(pi*{top}/{bottom})"
        )),
        _ => error.fix(format!("write it like {function}(pi*2/5) or {function}(72°)")),
    }
}
