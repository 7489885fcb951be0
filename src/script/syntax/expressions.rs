//! Expressions, with Rhai's precedence.

use rhai::Token;

use super::builder::Builder;
use super::tree::*;
use crate::error::Result;
use crate::script::frames::Spot;
use crate::script::value::{Operator, Text, Value};

fn precedence(token: &Token) -> u8 {
    token.precedence().map_or(0, |precedence| precedence.get())
}

pub(super) fn operator(token: &Token, right: &Expr) -> Option<Operator> {
    // Nobody writes `x ^ 1` for a power.
    let is_one = matches!(&right.node, Node::Literal(Value::Number(number)) if number.here().to_i64() == Some(1));
    if *token == Token::XOr && is_one { Some(Operator::FlipBit) } else { Operator::written(token.literal_syntax()) }
}

impl Builder<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.binary(1)
    }

    /// A case of a `switch`, in which `|` means "or".
    pub(super) fn pattern(&mut self) -> Result<Expr> {
        self.binary(precedence(&Token::Pipe) + 1)
    }

    pub(super) fn is_at_end_of_operand(&self) -> bool {
        use Token::*;
        matches!(self.peek(), RightBracket | RightParen | RightBrace | Comma | SemiColon | DoubleArrow | EOF)
    }

    fn binary(&mut self, least: u8) -> Result<Expr> {
        let is_negated = matches!(self.peek(), Token::Minus | Token::UnaryMinus | Token::IntegerConstant(..0));
        let mut left = self.unary()?;
        if is_negated && *self.peek() == Token::PowerOf {
            return Err(self.error(
                left.at,
                "`-a ** b` means (-a) ** b in Rhai, and -(a ** b) in mathematics",
                "write the brackets",
            ));
        }
        while precedence(self.peek()) >= least {
            let (at, token) = (self.at(), self.take());
            let right = match (&token, self.peek()) {
                (Token::DoubleQuestion, Token::Break | Token::Continue | Token::Return | Token::Throw) => {
                    self.statement()?
                }
                (Token::ExclusiveRange | Token::InclusiveRange, _) if self.is_at_end_of_operand() => {
                    Expr { at, node: Node::Literal(i64::MAX.into()) }
                }
                _ => self.binary(precedence(&token) + u8::from(!token.is_bind_right()))?,
            };
            left = Expr { at, node: self.joined(&token, at, left, right)? };
        }
        Ok(left)
    }

    fn joined(&mut self, token: &Token, at: Spot, left: Expr, right: Expr) -> Result<Node> {
        Ok(match token {
            Token::And => Node::And(Box::new([left, right])),
            Token::Or => Node::Or(Box::new([left, right])),
            Token::DoubleQuestion => Node::Coalesce(Box::new([left, right])),
            Token::In => self.call("contains", vec![right, left]),
            Token::NotIn => Node::Not(Box::new(Expr { at, node: self.joined(&Token::In, at, left, right)? })),
            _ => Node::Binary(operator(token, &right).ok_or_else(|| self.unsupported(at))?, Box::new([left, right])),
        })
    }

    fn call(&mut self, name: &str, arguments: Vec<Expr>) -> Node {
        Node::Call(Box::new(Call { name: self.mention(name), arguments, is_method: false, is_optional: false }))
    }

    fn unary(&mut self) -> Result<Expr> {
        if !matches!(self.peek(), Token::Minus | Token::UnaryMinus | Token::Plus | Token::UnaryPlus | Token::Bang) {
            return self.primary().and_then(|primary| self.postfix(primary));
        }
        let (at, token, operand) = (self.at(), self.take(), self.unary()?);
        Ok(match token {
            Token::Bang => Expr { at, node: Node::Not(Box::new(operand)) },
            Token::Minus | Token::UnaryMinus => Expr { at, node: Node::Negate(Box::new(operand)) },
            _ => operand,
        })
    }

    /// The arguments in brackets, if any follow.
    fn arguments(&mut self) -> Result<Option<Vec<Expr>>> {
        if *self.peek() == Token::Bang {
            return Err(self.error(
                self.at(),
                "a function cannot run in its caller's scope",
                "leave out the `!`, and pass the variables that it needs",
            ));
        }
        if self.eat(&Token::Unit) {
            return Ok(Some(Vec::new()));
        }
        self.eat(&Token::LeftParen).then(|| self.separated(&Token::RightParen, Self::expression)).transpose()
    }

    fn postfix(&mut self, mut of: Expr) -> Result<Expr> {
        while matches!(self.peek(), Token::LeftBracket | Token::QuestionBracket | Token::Period | Token::Elvis) {
            let (token, at) = (self.take(), self.at());
            let is_optional = matches!(token, Token::QuestionBracket | Token::Elvis) || is_optional(&of);
            let node = if matches!(token, Token::LeftBracket | Token::QuestionBracket) {
                let index = self.expression()?;
                self.expect(&Token::RightBracket)?;
                Node::Index(Box::new(Subscript { of, index, is_optional }))
            } else {
                let word = self.word()?;
                match self.arguments()? {
                    None => Node::Field(Box::new(Field { of, name: self.name(&word), is_optional })),
                    Some(others) => {
                        let arguments = [of].into_iter().chain(others).collect();
                        let name = self.mention(&word);
                        Node::Call(Box::new(Call { name, arguments, is_method: true, is_optional }))
                    }
                }
            };
            of = Expr { at, node };
        }
        Ok(of)
    }

    fn primary(&mut self) -> Result<Expr> {
        use Token::*;
        let at = self.at();
        match self.peek() {
            LeftBrace | If | Switch | While | Loop | Do | For => return self.statement(),
            ExclusiveRange | InclusiveRange => return Ok(Expr { at, node: Node::Literal(0i64.into()) }),
            _ => {}
        }
        let node = match self.take() {
            Unit => Node::default(),
            True => Node::Literal(true.into()),
            False => Node::Literal(false.into()),
            IntegerConstant(number) => Node::Literal(number.into()),
            CharConstant(character) => Node::Literal(Text::literal(&character.to_string())),
            StringConstant(text) => {
                self.mention(&text);
                Node::Literal(Text::literal(&text))
            }
            InterpolatedString(text) => self.interpolation(&text)?,
            LeftParen => {
                let inner = self.expression()?;
                self.expect(&RightParen)?;
                return Ok(inner);
            }
            LeftBracket => Node::List(self.separated(&RightBracket, Self::expression)?),
            MapStart => Node::Map(self.separated(&RightBrace, |builder| {
                let key = builder.word()?;
                builder.expect(&Colon)?;
                Ok((builder.key(&key), builder.expression()?))
            })?),
            opening @ (Pipe | Or) => {
                let parameters = if opening == Or { Vec::new() } else { self.separated(&Pipe, Self::word)? };
                let closure = self.function(at, parameters, Self::statement)?;
                self.current().closures.push(closure);
                Node::Closure(closure)
            }
            Reserved(word) if *word == "this" => {
                self.current().uses_this = true;
                Node::This
            }
            Identifier(word) | Reserved(word) => match self.arguments()? {
                Some(arguments) => self.call(&word, arguments),
                None => match self.local(&word) {
                    Some(local) if local.is_constant => Node::LocalConstant(local.slot, self.name(&word)),
                    Some(local) => Node::Local(local.slot),
                    None => Node::Global(self.mention(&word)),
                },
            },
            _ => return Err(self.unsupported(at)),
        };
        Ok(Expr { at, node })
    }

    fn interpolation(&mut self, opening: &str) -> Result<Node> {
        let literal = |text: &str| Expr { node: Node::Literal(Text::literal(text)), ..Expr::default() };
        let mut parts = vec![literal(opening)];
        loop {
            parts.push(self.block()?);
            let at = self.at();
            match self.take() {
                Token::InterpolatedString(text) => parts.push(literal(&text)),
                Token::StringConstant(text) => {
                    parts.push(literal(&text));
                    return Ok(Node::Interpolation(parts));
                }
                _ => return Err(self.unsupported(at)),
            }
        }
    }
}

/// Whether a chain has had a `?.` or `?[`, which skips the rest of it.
fn is_optional(chain: &Expr) -> bool {
    match &chain.node {
        Node::Field(field) => field.is_optional,
        Node::Index(subscript) => subscript.is_optional,
        Node::Call(call) => call.is_optional,
        _ => false,
    }
}
