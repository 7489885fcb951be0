//! The grammar of an expression.

use super::arithmetic::Calculator;
use super::mistakes::{
    angle_without_unit, at_character, excerpt, malformed, misplaced_pi, missing_operator, past_limit,
};
use super::tokens::{self, Function, Token, Word};
use crate::error::{Error, Result};
use crate::geometry::Number;

const MAX_BYTES: usize = 1 << 17;
const MAX_DEPTH: usize = 32;
/// A number that a report writes has under 200.
const MAX_IRRATIONAL_FACTORS: usize = 1000;

pub(super) fn evaluate(text: &str) -> Result<Number> {
    Reader::read(text).map_err(|error| {
        let is_plain = !text.contains(|c: char| c.is_alphabetic() || "()√≈".contains(c));
        let kind = if is_plain { "a rational" } else { "an exact" };
        error.prefixed(format_args!("`{}` is not {kind} number", excerpt(text)))
    })
}

/// A number, or an angle: that number times π.
struct Value {
    number: Number,
    is_angle: bool,
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self { number, is_angle: false }
    }
}

impl Value {
    fn plain(self) -> Result<Number> {
        if self.is_angle { Err(misplaced_pi()) } else { Ok(self.number) }
    }
}

fn too_deep() -> Error {
    past_limit(format!("{MAX_DEPTH} levels of nesting"))
}

/// Refuses deep brackets before anything in front of them is evaluated.
fn check_nesting(words: &[Word]) -> Result<()> {
    let mut depth = 0_usize;
    for word in words {
        match word.token {
            Token::Symbol('(' | '{') if depth == MAX_DEPTH => return Err(too_deep()),
            Token::Symbol('(' | '{') => depth += 1,
            Token::Symbol(')' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Refuses a long product of roots and cosines before any of it is evaluated.
fn check_factors(words: &[Word]) -> Result<()> {
    let is_factor = |pair: &&[Word]| {
        matches!(pair[1].token, Token::Function(_) | Token::Symbol('√'))
            && !matches!(pair[0].token, Token::Symbol('+' | '-' | '√'))
    };
    match words.windows(2).filter(is_factor).count() {
        ..=MAX_IRRATIONAL_FACTORS => Ok(()),
        _ => Err(past_limit(format!("{MAX_IRRATIONAL_FACTORS} products of roots, cosines and sines"))),
    }
}

struct Reader<'a> {
    expression: &'a str,
    rest: &'a [Word<'a>],
    depth: usize,
    calculator: Calculator,
}

impl<'a> Reader<'a> {
    fn read(expression: &str) -> Result<Number> {
        if expression.len() > MAX_BYTES {
            return Err(past_limit(format!("{MAX_BYTES} characters")));
        }
        let words = tokens::words(expression)?;
        check_nesting(&words)?;
        check_factors(&words)?;
        let mut reader = Reader { expression, rest: &words, depth: 0, calculator: Calculator::default() };
        let value = reader.sum()?;
        reader.close(None)?;
        value.plain()
    }

    fn peek(&self) -> Option<Token> {
        self.rest.first().map(|word| word.token)
    }

    fn advance(&mut self) -> Option<Word<'a>> {
        self.rest.split_off_first().copied()
    }

    /// Takes the next word if it is one of these symbols.
    fn symbol(&mut self, symbols: &str) -> Option<char> {
        let Some(Token::Symbol(symbol)) = self.peek() else { return None };
        symbols.contains(symbol).then(|| self.advance()).map(|_| symbol)
    }

    /// Takes the bracket that ends a sum, or makes sure that the text ends.
    fn close(&mut self, bracket: Option<char>) -> Result<()> {
        let unbalanced = |missing: char| Error::new(format!("a `{missing}` is missing")).fix("balance the brackets");
        let Some(word) = self.advance() else { return bracket.map_or(Ok(()), |bracket| Err(unbalanced(bracket))) };
        match word.token {
            Token::Symbol(symbol) if Some(symbol) == bracket => Ok(()),
            Token::Symbol(')') => Err(unbalanced(bracket.unwrap_or('('))),
            Token::Symbol('}') => Err(unbalanced(bracket.unwrap_or('{'))),
            Token::Symbol('^') => Err(Error::new("a power of a power needs brackets").fix("write (2^3)^2 or 2^(3^2)")),
            _ => Err(missing_operator(self.expression, word.start)),
        }
    }

    fn sum(&mut self) -> Result<Value> {
        let mut value = self.product()?;
        while let Some(operator) = self.symbol("+-") {
            let term = self.product()?;
            if term.is_angle != value.is_angle {
                return Err(misplaced_pi());
            }
            value.number = self.calculator.operate(&value.number, operator, &term.number)?;
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<Value> {
        let (mut value, mut operator) = (self.signed()?, '*');
        loop {
            let is_frac = self.peek() == Some(Token::Frac);
            let is_adjacent =
                is_frac || matches!(self.peek(), Some(Token::Pi | Token::Function(_) | Token::Symbol('√' | '(')));
            operator = match self.symbol("*/") {
                Some(operator) => operator,
                None if !is_adjacent => return Ok(value),
                None if operator == '*' => '*',
                None => {
                    return Err(Error::new("a divisor of several factors needs brackets")
                        .fix("write 1/(2√3) or (1/2)√3, whichever is meant"));
                }
            };
            let factor = self.signed()?;
            let is_fraction = !factor.is_angle && factor.number.is_rational();
            if is_frac && is_fraction && !value.is_angle && value.number.is_integer() {
                return Err(Error::new("a whole number before a \\frac could be added to it or multiply it")
                    .fix("put `+` or `*` between them"));
            }
            value = self.combine(value, operator, factor)?;
        }
    }

    /// A product or a quotient.
    fn combine(&mut self, left: Value, operator: char, right: Value) -> Result<Value> {
        if right.is_angle && (left.is_angle || operator == '/') {
            return Err(misplaced_pi());
        }
        let number = self.calculator.operate(&left.number, operator, &right.number)?;
        Ok(Value { number, is_angle: left.is_angle || right.is_angle })
    }

    fn signed(&mut self) -> Result<Value> {
        let sign = self.symbol("+-");
        let mut value = self.atom()?;
        if let Some(exponent) = self.exponent()? {
            value = self.calculator.power(&value.plain()?, &exponent)?.into();
        }
        if self.symbol("°").is_some() {
            value = Value { number: value.plain()? / Number::integer(180), is_angle: true };
        }
        Ok(if sign == Some('-') { Value { number: -value.number, ..value } } else { value })
    }

    fn exponent(&mut self) -> Result<Option<Number>> {
        if let Some(Token::Superscript(exponent)) = self.peek() {
            self.advance();
            return Ok(Some(exponent.into()));
        }
        if self.symbol("^").is_none() {
            return Ok(None);
        }
        let sign = self.symbol("+-");
        let size = self.atom()?.plain()?;
        Ok(Some(if sign == Some('-') { -size } else { size }))
    }

    fn atom(&mut self) -> Result<Value> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let word = self.advance().ok_or_else(|| malformed("a number is missing at the end"))?;
        let value = match word.token {
            Token::Literal => self.literal(word)?.into(),
            Token::Vulgar(top, bottom) => Number::new(top, bottom).into(),
            Token::Pi => Value { number: Number::ONE, is_angle: true },
            Token::Symbol(bracket @ ('(' | '{')) => self.bracketed(bracket)?,
            Token::Symbol('√') => {
                let square = self.atom()?.plain()?;
                self.calculator.root(&square)?.into()
            }
            Token::Frac => {
                let (top, bottom) = (self.atom()?, self.atom()?);
                self.combine(top, '/', bottom)?
            }
            Token::Function(function) => self.call(function)?.into(),
            Token::Symbol(_) | Token::Superscript(_) => {
                let place = at_character(self.expression, word.start);
                return Err(malformed(format!("a number is missing before `{}` {place}", word.text)));
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    /// A decimal, or a mixed number such as `1½`.
    fn literal(&mut self, word: Word) -> Result<Number> {
        let number = self.calculator.literal(word.text)?;
        match self.peek() {
            Some(Token::Vulgar(top, bottom)) if word.is_whole_number() => {
                self.advance();
                self.calculator.operate(&number, '+', &Number::new(top, bottom))
            }
            _ => Ok(number),
        }
    }

    fn bracketed(&mut self, opening: char) -> Result<Value> {
        let value = self.sum()?;
        self.close(Some(if opening == '(' { ')' } else { '}' }))?;
        Ok(value)
    }

    fn call(&mut self, function: Function) -> Result<Number> {
        // Without brackets, only `\cos\frac{\pi}{5}` and `cos 72°` show where the argument ends.
        let is_delimited = matches!(
            self.rest,
            [Word { token: Token::Frac, .. }, ..]
                | [Word { token: Token::Literal, .. }, Word { token: Token::Symbol('°'), .. }, ..]
        );
        let argument = match self.symbol("({") {
            Some(bracket) => self.bracketed(bracket)?,
            None if is_delimited => self.signed()?,
            None => return Err(Error::new("sqrt, cos and sin need brackets").fix("write sqrt(3) or cos(pi*2/5)")),
        };
        match function {
            Function::Sqrt => self.calculator.root(&argument.plain()?),
            _ if argument.is_angle || argument.number.is_zero() => self.calculator.wave(function, &argument.number),
            Function::Cos => Err(angle_without_unit("cos", &argument.number)),
            Function::Sin => Err(angle_without_unit("sin", &argument.number)),
        }
    }
}
