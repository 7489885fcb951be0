//! The words of an expression, in ASCII, in mathematical signs or in TeX.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::mistakes::{not_understood, past_limit};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::Number;
use crate::text::characters::{is_dash, leading_blank};

/// The most digits of a number in text.
const MAX_DIGITS: usize = 4000;
/// The largest exponent, after `e` or `^`.
pub(super) const MAX_EXPONENT: u32 = 4000;

/// Spellings that are not one character or one name. The first three are what TOML leaves of TeX commands.
const PHRASES: [(&str, Token); 6] = [
    ("\u{c}rac", Token::Frac),
    ("\tfrac", Token::Frac),
    ("\times", Token::Symbol('*')),
    ("^\\circ", Token::Symbol('°')),
    ("^{\\circ}", Token::Symbol('°')),
    ("**", Token::Symbol('^')),
];

const VULGAR_FRACTIONS: [(&str, i64, &[i64]); 9] = [
    ("½", 2, &[1]),
    ("⅓⅔", 3, &[1, 2]),
    ("¼¾", 4, &[1, 3]),
    ("⅕⅖⅗⅘", 5, &[1, 2, 3, 4]),
    ("⅙⅚", 6, &[1, 5]),
    ("⅐", 7, &[1]),
    ("⅛⅜⅝⅞", 8, &[1, 3, 5, 7]),
    ("⅑", 9, &[1]),
    ("⅒", 10, &[1]),
];

const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// A decimal. It is evaluated only when the reader gets to it.
    Literal,
    /// Such as `½`: its numerator and denominator.
    Vulgar(i64, i64),
    /// Such as `⁻⁶`.
    Superscript(i64),
    /// One of `+ - * / ^ ( ) { } ° √`.
    Symbol(char),
    Pi,
    Function(Function),
    /// TeX's `\frac`.
    Frac,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Sqrt,
    Cos,
    Sin,
}

/// A token as it was written, `start` bytes into the expression.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub token: Token,
    pub text: &'a str,
    pub start: usize,
}

impl Word<'_> {
    pub fn is_whole_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}

/// A decimal, or the quotient of two.
pub(super) fn plain_fraction(text: &str) -> Option<Number> {
    if text.len() > MAX_DIGITS {
        return None;
    }
    // Nearly every number of a saved trace is one of these.
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    if let (Ok(top), Ok(bottom @ 1..)) = (top.parse(), bottom.parse()) {
        return Some(Number::new(top, bottom));
    }
    let value = match text.split_once('/') {
        Some((top, bottom)) => decimal(top)? / decimal(bottom).filter(|bottom| !bottom.is_zero())?,
        None => decimal(text)?,
    };
    Some(Number::from_big(value))
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let text = text.trim();
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.replace(is_dash, "-").parse::<i32>().ok();
    let exponent = exponent.filter(|power| power.unsigned_abs() <= MAX_EXPONENT)?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mantissa: BigInt = format!("{whole}{fraction}").parse().ok()?;
    let exponent = exponent - fraction.len() as i32;
    budget::charge_or_unwind(Work::items(text.len() + exponent.unsigned_abs() as usize));
    let scale = BigInt::from(10).pow(exponent.unsigned_abs());
    Some(if exponent < 0 { BigRational::new(mantissa, scale) } else { (mantissa * scale).into() })
}

/// Every word of the expression. No arithmetic is done, so a word that is wrong or too large is refused at once.
pub(super) fn words(expression: &str) -> Result<Vec<Word<'_>>> {
    let (mut words, mut start) = (Vec::<Word>::new(), 0);
    while let Some(first) = expression[start..].chars().next() {
        let rest = &expression[start..];
        if let Some(length) = leading_blank(rest) {
            start += length;
            continue;
        }
        // Some books print a raised decimal point, and nobody writes a product that begins with 0.
        let is_digit = |character: char| character.is_ascii_digit();
        if first == '·'
            && words.last().is_some_and(|last| last.text == "0")
            && rest[first.len_utf8()..].starts_with(is_digit)
        {
            return Err(Error::new("a `·` is a product, and no decimal point").fix("write `.`"));
        }
        let (token, text) = match PHRASES.iter().find(|(phrase, _)| rest.starts_with(phrase)) {
            Some(&(phrase, token)) => (token, phrase),
            None => {
                let follows_frac = words.last().is_some_and(|last| last.token == Token::Frac);
                let text = &rest[..length_of_word(rest, first, follows_frac)];
                (meaning(text, first)?.ok_or_else(|| not_understood(expression, start, text))?, text)
            }
        };
        words.push(Word { token, text, start });
        start += text.len();
    }
    Ok(words)
}

fn length_of_word(text: &str, first: char, follows_frac: bool) -> usize {
    let letters = |text: &str| text.bytes().take_while(u8::is_ascii_alphabetic).count();
    match first {
        // `\frac12` is a half.
        '0'..='9' if follows_frac && length_of_number(text) == 2 => 1,
        '0'..='9' | '.' => length_of_number(text),
        'a'..='z' | 'A'..='Z' => letters(text),
        '\\' => 1 + letters(&text[1..]),
        _ if SUPERSCRIPTS.contains(&first) => text.len() - text.trim_start_matches(SUPERSCRIPTS).len(),
        _ => first.len_utf8(),
    }
}

fn length_of_number(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let mantissa = digits(text);
    let is_sign = |character: char| character == '+' || is_dash(character);
    let exponent = text[mantissa..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(is_sign).unwrap_or(rest));
    exponent.map_or(mantissa, |exponent| text.len() - exponent.len() + digits(exponent))
}

/// `None` for a word that has none.
fn meaning(word: &str, first: char) -> Result<Option<Token>> {
    Ok(Some(match &*word.to_lowercase() {
        "+" | "*" | "/" | "^" | "(" | ")" | "{" | "}" | "√" => Token::Symbol(first),
        _ if is_dash(first) => Token::Symbol('-'),
        "×" | "·" | "⋅" | "∙" | "∗" | "\\cdot" | "\\times" => Token::Symbol('*'),
        "÷" | "⁄" | "∕" | "\\div" => Token::Symbol('/'),
        "°" | "º" | "˚" | "deg" | "degrees" | "\\degree" => Token::Symbol('°'),
        "\\sqrt" | "\\surd" => Token::Symbol('√'),
        "\\frac" | "\\tfrac" | "\\dfrac" => Token::Frac,
        "pi" | "π" | "𝜋" | "\\pi" => Token::Pi,
        "sqrt" => Token::Function(Function::Sqrt),
        "cos" | "\\cos" => Token::Function(Function::Cos),
        "sin" | "\\sin" => Token::Function(Function::Sin),
        _ if first.is_ascii_digit() || first == '.' => return literal(word),
        _ if SUPERSCRIPTS.contains(&first) => return Ok(superscript(word)),
        _ => return Ok(vulgar_fraction(first)),
    }))
}

fn literal(word: &str) -> Result<Option<Token>> {
    if word.len() > MAX_DIGITS {
        return Err(past_limit(format!("{MAX_DIGITS} digits")));
    }
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let exponent = exponent.trim_start_matches(|sign: char| sign == '+' || is_dash(sign));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(&mantissa.replacen('.', "", 1)) || !is_digits(exponent) {
        return Ok(None);
    }
    match exponent.parse::<u32>() {
        Ok(..=MAX_EXPONENT) => Ok(Some(Token::Literal)),
        _ => Err(past_limit(format!("{MAX_EXPONENT} for an exponent"))),
    }
}

fn superscript(word: &str) -> Option<Token> {
    let plain = |raised: char| SUPERSCRIPTS.iter().zip("0123456789-".chars()).find(|pair| *pair.0 == raised);
    let text: String = word.chars().filter_map(plain).map(|pair| pair.1).collect();
    text.parse().ok().map(Token::Superscript)
}

fn vulgar_fraction(sign: char) -> Option<Token> {
    VULGAR_FRACTIONS.iter().find_map(|&(signs, denominator, numerators)| {
        let index = signs.chars().position(|other| other == sign)?;
        Some(Token::Vulgar(numerators[index], denominator))
    })
}
