//! The state of building a tree: the tokens, the functions in progress, and their variables.

use std::sync::Arc;

use rhai::Token;

use super::Tokens;
use super::tree::*;
use crate::error::{Error, Place, Result};
use crate::script::frames::Spot;

pub(super) struct Builder<'a> {
    path: &'a str,
    tokens: Tokens,
    next: usize,
    pub program: Program,
    /// The function in hand, after those around it if it is a closure.
    open: Vec<Scope>,
    /// How many `return`, `throw`, `break` and `continue` have been read.
    pub jumps: usize,
}

struct Scope {
    function: FunctionId,
    visible: Vec<(String, Local)>,
    captured: Vec<(String, Local)>,
}

#[derive(Clone, Copy)]
pub(super) struct Local {
    pub slot: Slot,
    pub is_constant: bool,
}

impl<'a> Builder<'a> {
    pub fn new(path: &'a str, text: String, tokens: Tokens) -> Self {
        Self { path, tokens, next: 0, program: Program { text, ..Program::default() }, open: Vec::new(), jumps: 0 }
    }

    pub fn program(mut self) -> Result<Program> {
        self.function(self.at(), Vec::new(), Self::top_level)?;
        Ok(self.program)
    }

    pub fn ahead(&self, distance: usize) -> (&Token, Spot) {
        self.tokens.get(self.next + distance).map_or((&Token::EOF, Spot::default()), |(token, at)| (token, *at))
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0).0
    }

    pub fn at(&self) -> Spot {
        self.ahead(0).1
    }

    pub fn take(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += 1;
        token
    }

    pub fn eat(&mut self, token: &Token) -> bool {
        let is_next = self.peek() == token;
        self.next += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, token: &Token) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unsupported(self.at())) }
    }

    pub fn word(&mut self) -> Result<String> {
        let at = self.at();
        match self.take() {
            Token::Identifier(word) | Token::Reserved(word) | Token::StringConstant(word) => Ok(word.to_string()),
            _ => Err(self.unsupported(at)),
        }
    }

    /// Items with commas between them, and the closing token.
    pub fn separated<T>(&mut self, end: &Token, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self)?);
            self.eat(&Token::Comma);
        }
        Ok(items)
    }

    pub fn place(&self, at: Spot) -> Place {
        self.program.place(self.path, at)
    }

    pub fn error(&self, at: Spot, cause: impl Into<String>, fix: &str) -> Error {
        Error::new(cause).at(&self.place(at)).fix(fix)
    }

    pub fn unsupported(&self, at: Spot) -> Error {
        self.error(
            at,
            "scripts do not have this form",
            "write it another way; docs/reference/scripts.md lists what they have",
        )
    }

    pub fn name(&mut self, text: &str) -> NameId {
        let Program { names, name_ids, .. } = &mut self.program;
        *name_ids.entry(Arc::from(text)).or_insert_with_key(|text| {
            names.push(Name { text: text.clone(), functions: Vec::new(), is_key: false });
            NameId(names.len() - 1)
        })
    }

    /// A name by which the function in hand may call another.
    pub fn mention(&mut self, text: &str) -> NameId {
        let name = self.name(text);
        self.current().mentions.push(name);
        name
    }

    pub fn key(&mut self, text: &str) -> Arc<str> {
        let name = self.name(text);
        self.program.names[name.0].is_key = true;
        self.program[name].text.clone()
    }

    fn scope(&mut self) -> &mut Scope {
        self.open.last_mut().expect("the top level is open")
    }

    pub fn current(&mut self) -> &mut Function {
        let id = self.scope().function;
        &mut self.program.functions[id.0]
    }

    pub fn branch(&mut self, kind: BranchKind, at: Spot) -> BranchId {
        let (id, function) = (BranchId(self.program.branches.len()), self.scope().function);
        self.program.branches.push(Branch { id, kind, at, function });
        id
    }

    /// Reads a function's body. It can capture the variables that are in scope.
    pub fn function(
        &mut self,
        at: Spot,
        parameters: Vec<String>,
        body: fn(&mut Self) -> Result<Expr>,
    ) -> Result<FunctionId> {
        let (function, jumps) = (FunctionId(self.program.functions.len()), self.jumps);
        self.program.functions.push(Function { at, parameters: parameters.len(), ..Function::default() });
        self.open.push(Scope { function, visible: Vec::new(), captured: Vec::new() });
        for parameter in parameters {
            self.declare(parameter, false);
        }
        self.current().entry = self.branch(BranchKind::Function, at);
        self.current().body = body(self)?;
        self.open.pop();
        self.jumps = jumps;
        Ok(function)
    }

    /// The variables that `read` declares end with it.
    pub fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.scope().visible.len();
        let result = read(self)?;
        self.scope().visible.truncate(outer);
        Ok(result)
    }

    pub fn declare(&mut self, variable: String, is_constant: bool) -> Slot {
        let slot = Slot(self.current().slots);
        self.current().slots += 1;
        self.scope().visible.push((variable, Local { slot, is_constant }));
        slot
    }

    pub fn local(&mut self, variable: &str) -> Option<Local> {
        self.local_in(self.open.len() - 1, variable)
    }

    fn local_in(&mut self, level: usize, variable: &str) -> Option<Local> {
        let scope = &self.open[level];
        if let Some((_, local)) = scope.visible.iter().rev().chain(&scope.captured).find(|(known, _)| known == variable)
        {
            return Some(*local);
        }
        let outer = self.local_in(level.checked_sub(1)?, variable)?;
        let closure = &mut self.program.functions[self.open[level].function.0];
        let inner = Local { slot: Slot(closure.slots), ..outer };
        closure.slots += 1;
        closure.captures.push(Capture { outer: outer.slot, inner: inner.slot });
        self.open[level].captured.push((variable.into(), inner));
        Some(inner)
    }
}
