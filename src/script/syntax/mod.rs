//! From a script's text to its tree.
//!
//! Rhai's parser says whether the text is Rhai, and the tree is built from the tokens that it read.
//! Its own tree will not do: it hides the bodies of functions, the cases of a `switch`, and brackets.

mod builder;
mod effort;
mod expressions;
mod habits;
mod statements;
mod tree;

use std::sync::{Arc, Mutex, PoisonError};

use rhai::{Engine, ParseError, Position, Token};
pub(super) use tree::*;

use super::stop::MAX_ITEMS;
use crate::error::Result;
use crate::script::frames::Spot;
use crate::text::characters::untypeset;

const MAX_SYNTAX_DEPTH: usize = 128;
/// Both parsers recurse, at most to that depth.
const PARSING_STACK: usize = 4 << 20;

type Tokens = Vec<(Token, Spot)>;

fn spot(position: Position) -> Spot {
    Spot { line: position.line().unwrap_or(1) as u32, column: position.position().unwrap_or(1).max(1) as u32 }
}

fn tokens(text: &str) -> Result<Tokens, ParseError> {
    let tokens = Arc::new(Mutex::new(Tokens::new()));
    let (mut engine, seen) = (Engine::new_raw(), tokens.clone());
    engine
        .set_max_expr_depths(MAX_SYNTAX_DEPTH, MAX_SYNTAX_DEPTH)
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS)
        .set_max_string_size(MAX_ITEMS);
    #[allow(deprecated, reason = "Rhai marks this as volatile, not as going away")]
    engine.on_parse_token(move |token, position, _| {
        seen.lock().unwrap_or_else(PoisonError::into_inner).push((token.clone(), spot(position)));
        token
    });
    engine.compile(text)?;
    Ok(std::mem::take(&mut tokens.lock().unwrap_or_else(PoisonError::into_inner)))
}

pub(super) fn parse(path: &str, source: &str) -> Result<Program> {
    stacker::maybe_grow(PARSING_STACK, PARSING_STACK, || {
        let mut text = source.replace("\r\n", "\n").replace('\r', "\n");
        effort::refuse_too_much(path, &text)?;
        let tokens = tokens(&text).or_else(|_| {
            text = text.chars().map(untypeset).collect();
            effort::refuse_too_much(path, &text)?;
            tokens(&text).map_err(|error| habits::explain(&error, path, &text))
        })?;
        habits::refuse_floor_division(&tokens, path, &text)?;
        builder::Builder::new(path, text, tokens).program()
    })
}
