//! Statements and function definitions.

use rhai::Token;

use super::builder::Builder;
use super::expressions::operator;
use super::tree::*;
use crate::error::Result;
use crate::script::stop::{Jump, top_level_state};
use crate::script::value::Value;

impl Builder<'_> {
    pub(super) fn top_level(&mut self) -> Result<Expr> {
        let (at, mut statements) = (self.at(), Vec::new());
        while !self.eat(&Token::EOF) {
            match self.peek() {
                Token::SemiColon | Token::Private => drop(self.take()),
                Token::Fn => self.definition()?,
                Token::Const => {
                    let at = self.at();
                    let (name, value) = self.binding()?;
                    statements.push(Expr { at, node: Node::Constant(self.name(&name), Box::new(value)) });
                }
                Token::Let => {
                    let (at, (name, _)) = (self.at(), self.binding()?);
                    return Err(top_level_state(&name).at(&self.place(at)));
                }
                _ => statements.push(self.statement()?),
            }
        }
        Ok(Expr { at, node: Node::Block(statements) })
    }

    fn definition(&mut self) -> Result<()> {
        let at = self.at();
        self.take();
        let (mut name, mut receiver) = (self.word()?, None);
        if self.eat(&Token::Period) {
            let kind = std::mem::replace(&mut name, self.word()?);
            receiver = Some(if kind == "int" { "i64".into() } else { kind });
        }
        let parameters =
            if self.take() == Token::Unit { Vec::new() } else { self.separated(&Token::RightParen, Self::word)? };
        let (function, id) = (self.function(at, parameters, Self::block)?, self.name(&name));
        // One for a single type comes before one for any.
        let overloads = &mut self.program.names[id.0].functions;
        overloads.insert(if receiver.is_some() { 0 } else { overloads.len() }, function);
        let function = &mut self.program.functions[function.0];
        (function.name, function.receiver) = (name, receiver);
        Ok(())
    }

    fn binding(&mut self) -> Result<(String, Expr)> {
        self.take();
        Ok((self.word()?, if self.eat(&Token::Equals) { self.expression()? } else { Expr::default() }))
    }

    pub(super) fn block(&mut self) -> Result<Expr> {
        let at = self.at();
        self.expect(&Token::LeftBrace)?;
        self.scoped(|builder| {
            let (mut statements, mut may_be_skipped) = (Vec::new(), false);
            while !builder.eat(&Token::RightBrace) {
                if !builder.eat(&Token::SemiColon) {
                    let jumps = builder.jumps;
                    // What follows `if … { return … }` is its `else`.
                    statements.push(if may_be_skipped {
                        builder.arm(BranchKind::Rest, Self::statement)?
                    } else {
                        builder.statement()?
                    });
                    may_be_skipped = builder.jumps > jumps;
                }
            }
            Ok(Expr { at, node: Node::Block(statements) })
        })
    }

    /// Code that may not be reached. It goes by the line of its first statement.
    fn arm(&mut self, kind: BranchKind, read: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let opens_block = *self.peek() == Token::LeftBrace && *self.ahead(1).0 != Token::RightBrace;
        let at = self.ahead(opens_block.into()).1;
        Ok(Expr { at, node: Node::Branch(self.branch(kind, at), Box::new(read(self)?)) })
    }

    pub(super) fn statement(&mut self) -> Result<Expr> {
        let at = self.at();
        let node = match self.peek() {
            Token::SemiColon => Node::default(),
            Token::LeftBrace => return self.block(),
            Token::If => self.conditional()?,
            Token::Switch => self.switch()?,
            Token::While | Token::Loop | Token::Do => self.while_loop()?,
            Token::For => self.for_loop()?,
            Token::Try => self.try_catch()?,
            Token::Let | Token::Const => {
                let is_constant = *self.peek() == Token::Const;
                let (name, value) = self.binding()?;
                Node::Let(self.declare(name, is_constant), Box::new(value))
            }
            Token::Break => self.jump(Jump::Break)?,
            Token::Continue => self.jump(Jump::Continue)?,
            Token::Return => self.jump(Jump::Return)?,
            Token::Throw => self.jump(Jump::Throw)?,
            _ => return self.assignment(),
        };
        Ok(Expr { at, node })
    }

    fn jump(&mut self, jump: Jump) -> Result<Node> {
        self.take();
        self.jumps += 1;
        let value = if self.is_at_end_of_operand() { Expr::default() } else { self.expression()? };
        Ok(Node::Jump(jump, Box::new(value)))
    }

    fn assignment(&mut self) -> Result<Expr> {
        let (target, at) = (self.expression()?, self.at());
        let base = self.peek().get_base_op_from_assignment();
        if base.is_none() && *self.peek() != Token::Equals {
            return Ok(target);
        }
        self.take();
        if let Node::Field(field) = &target.node {
            self.program.names[field.name.0].is_key = true;
        }
        let value = self.expression()?;
        Ok(Expr { at, node: Node::Assign(base.and_then(|base| operator(&base, &value)), Box::new([target, value])) })
    }

    fn conditional(&mut self) -> Result<Node> {
        self.take();
        let (condition, then) = (self.expression()?, self.arm(BranchKind::Then, Self::block)?);
        let otherwise =
            if self.eat(&Token::Else) { self.arm(BranchKind::Else, Self::statement)? } else { Expr::default() };
        Ok(Node::If(Box::new([condition, then, otherwise])))
    }

    fn switch(&mut self) -> Result<Node> {
        self.take();
        let subject = self.expression()?;
        self.expect(&Token::LeftBrace)?;
        let arms = self.separated(&Token::RightBrace, |builder| {
            let mut patterns = Vec::new();
            while !builder.eat(&Token::Underscore) && (patterns.is_empty() || builder.eat(&Token::Pipe)) {
                patterns.push(builder.pattern()?);
            }
            let guard = builder.eat(&Token::If).then(|| builder.expression()).transpose()?;
            builder.expect(&Token::DoubleArrow)?;
            Ok(Arm { patterns, guard, body: builder.scoped(|builder| builder.arm(BranchKind::Case, Self::statement))? })
        })?;
        Ok(Node::Switch(Box::new(subject), arms))
    }

    fn while_loop(&mut self) -> Result<Node> {
        let (at, keyword) = (self.at(), self.take());
        let always = Expr { at, node: Node::Literal(Value::Bool(true)) };
        let mut condition = if keyword == Token::While { self.expression()? } else { always };
        let body = self.arm(BranchKind::LoopBody, Self::block)?;
        if keyword == Token::Do {
            let is_negated = self.take() == Token::Until;
            condition = self.expression()?;
            if is_negated {
                condition = Expr { at: condition.at, node: Node::Not(Box::new(condition)) };
            }
        }
        Ok(Node::While(Box::new(While { condition, body, tests_first: keyword != Token::Do })))
    }

    /// The names in brackets, if any follow.
    fn bracketed_words(&mut self) -> Result<Vec<String>> {
        if self.eat(&Token::LeftParen) { self.separated(&Token::RightParen, Self::word) } else { Ok(Vec::new()) }
    }

    fn for_loop(&mut self) -> Result<Node> {
        self.take();
        let mut variables = self.bracketed_words()?;
        if variables.is_empty() {
            variables.push(self.word()?);
        }
        self.expect(&Token::In)?;
        let over = self.expression()?;
        self.scoped(|builder| {
            let slots: Vec<Slot> = variables.into_iter().map(|variable| builder.declare(variable, false)).collect();
            let body = builder.arm(BranchKind::LoopBody, Self::block)?;
            Ok(Node::For(Box::new(For { item: slots[0], counter: slots.get(1).copied(), over, body })))
        })
    }

    fn try_catch(&mut self) -> Result<Node> {
        self.take();
        let body = self.block()?;
        self.expect(&Token::Catch)?;
        self.scoped(|builder| {
            let caught = builder.bracketed_words()?.into_iter().next().map(|variable| builder.declare(variable, false));
            Ok(Node::Try(Box::new(Try { body, caught, handler: builder.arm(BranchKind::Catch, Self::block)? })))
        })
    }
}
