//! Bounds the time and the memory that reading a script takes.
//!
//! For each use of a name, Rhai's parser goes through the variables and functions before it, one by one. Its
//! lexer is linear, so a pass of that alone counts the work before it is done.

use fxhash::FxHashSet;
use rhai::{Engine, Token};

use super::spot;
use crate::budget::{Budget, Limit, Options};
use crate::error::{Error, Place, Result};
use crate::text::grouped;

/// Under a second's work.
const MAX_COMPARISONS: u64 = 100_000_000;
/// The most memory that a token takes in the two parsers together.
const BYTES_PER_TOKEN: usize = 400;

pub(super) fn refuse_too_much(path: &str, text: &str) -> Result<()> {
    let (engine, inputs) = (Engine::new_raw(), [text]);
    let (tokens, lexer) = engine.lex(&inputs);
    let mut effort = Effort::default();
    // The parser stops at the same error, and explains it.
    for (token, position) in tokens.take_while(|(token, _)| !matches!(token, Token::EOF | Token::LexError(_))) {
        if token == Token::RightBrace && effort.braces.last().is_some_and(|brace| brace.is_in_text) {
            lexer.borrow_mut().is_within_text = true;
        }
        effort.add(token);
        if effort.comparisons > MAX_COMPARISONS {
            let (most, at) = (grouped(MAX_COMPARISONS), spot(position));
            let cause = format!("the script has too many names: reading it is past the limit of {most} comparisons");
            return Err(Error::new(cause)
                .at(&Place::line(path, text, at.line as usize, at.column as usize))
                .note("each use of a name is compared with the names, variables and functions before it")
                .fix("keep a table in a list or a map, not in thousands of constants, variables or functions"));
        }
    }
    // A script is read before any budget is in force.
    let room = Budget::new(&Options::default()).for_analysis().admit(BYTES_PER_TOKEN * effort.tokens);
    room.map_err(|_| Error::from(Limit::Memory).prefixed("cannot read the script").at(&Place::Named(path.into())))
}

/// An upper estimate of the parser's work on the tokens so far.
#[derive(Default)]
struct Effort {
    comparisons: u64,
    tokens: usize,
    names: FxHashSet<String>,
    functions: u64,
    variables_in_scope: u64,
    braces: Vec<OpenBrace>,
    previous: Option<Token>,
}

struct OpenBrace {
    /// The variables that were in scope before it.
    outer_variables: u64,
    /// Whether it is that of a `${` in a text.
    is_in_text: bool,
}

impl Effort {
    fn add(&mut self, token: Token) {
        match &token {
            Token::Identifier(_) if self.previous == Some(Token::Period) => {}
            Token::Identifier(name) => {
                self.names.insert(name.to_string());
                self.comparisons += self.names.len() as u64 + self.functions + self.variables_in_scope;
            }
            Token::Let | Token::Const => self.variables_in_scope += 1,
            Token::LeftBrace | Token::MapStart => self.braces.push(OpenBrace {
                outer_variables: self.variables_in_scope,
                is_in_text: matches!(self.previous, Some(Token::InterpolatedString(_))),
            }),
            Token::RightBrace => self.variables_in_scope = self.braces.pop().map_or(0, |brace| brace.outer_variables),
            Token::Fn => self.functions += 1,
            Token::Pipe | Token::Or if !self.previous.as_ref().is_some_and(ends_an_operand) => self.functions += 1,
            _ => {}
        }
        (self.previous, self.tokens) = (Some(token), self.tokens + 1);
    }
}

/// After one of these, `|` and `||` are operators and open no closure.
fn ends_an_operand(token: &Token) -> bool {
    use Token::*;
    matches!(
        token,
        Identifier(_) | IntegerConstant(_) | StringConstant(_) | True | False | RightParen | RightBracket | Unit
    )
}
