//! A script as the evaluator walks it, with every variable resolved.

use std::ops::Index;
use std::sync::Arc;

use crate::error::Place;
use crate::script::frames::Spot;
use crate::script::stop::Jump;
pub(crate) use crate::script::value::FunctionId;
use crate::script::value::{Operator, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NameId(pub usize);
#[derive(Clone, Copy, Default)]
pub(crate) struct BranchId(pub usize);
/// A local variable's position among those of its function. The parameters come first.
#[derive(Clone, Copy)]
pub(crate) struct Slot(pub usize);

#[derive(Default)]
pub(crate) struct Program {
    /// The text that positions refer to.
    pub text: String,
    pub functions: Vec<Function>,
    pub names: Vec<Name>,
    pub name_ids: std::collections::HashMap<Arc<str>, NameId>,
    pub branches: Vec<Branch>,
}

impl Program {
    pub const TOP_LEVEL: FunctionId = FunctionId(0);

    pub fn ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    pub fn place(&self, path: &str, at: Spot) -> Place {
        Place::line(path, &self.text, at.line as usize, at.column as usize)
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

impl Index<NameId> for Program {
    type Output = Name;

    fn index(&self, id: NameId) -> &Name {
        &self.names[id.0]
    }
}

/// All that the script calls by one word, other than local variables.
pub(crate) struct Name {
    pub text: Arc<str>,
    pub functions: Vec<FunctionId>,
    /// Whether a map can have it as a key, and so hold a closure under it.
    pub is_key: bool,
}

#[derive(Default)]
pub(crate) struct Function {
    /// Empty for a closure and for the top level.
    pub name: String,
    /// The type that `this` must have, as in `fn int.double()`.
    pub receiver: Option<String>,
    pub at: Spot,
    pub parameters: usize,
    pub slots: usize,
    pub captures: Vec<Capture>,
    pub uses_this: bool,
    pub entry: BranchId,
    pub body: Expr,
    pub mentions: Vec<NameId>,
    pub closures: Vec<FunctionId>,
}

/// A variable that a closure shares with the function around it.
pub(crate) struct Capture {
    pub outer: Slot,
    pub inner: Slot,
}

/// Code that a call may or may not come to.
pub(crate) struct Branch {
    pub id: BranchId,
    pub kind: BranchKind,
    pub at: Spot,
    pub function: FunctionId,
}

#[derive(Clone, Copy)]
pub(crate) enum BranchKind {
    Function,
    Then,
    Else,
    Case,
    LoopBody,
    Catch,
    /// The statements after one that can jump.
    Rest,
}

#[derive(Default)]
pub(crate) struct Expr {
    pub at: Spot,
    pub node: Node,
}

pub(crate) enum Node {
    Literal(Value),
    Local(Slot),
    /// A `const` inside a function or block.
    LocalConstant(Slot, NameId),
    /// A constant or a function.
    Global(NameId),
    This,
    List(Vec<Expr>),
    Map(Vec<(Arc<str>, Expr)>),
    Interpolation(Vec<Expr>),
    Closure(FunctionId),
    Field(Box<Field>),
    Index(Box<Subscript>),
    Call(Box<Call>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Coalesce(Box<[Expr; 2]>),
    Block(Vec<Expr>),
    Branch(BranchId, Box<Expr>),
    Let(Slot, Box<Expr>),
    Constant(NameId, Box<Expr>),
    /// The target and the value.
    Assign(Option<Operator>, Box<[Expr; 2]>),
    /// The condition and the two arms.
    If(Box<[Expr; 3]>),
    Switch(Box<Expr>, Vec<Arm>),
    While(Box<While>),
    For(Box<For>),
    Try(Box<Try>),
    Jump(Jump, Box<Expr>),
}

impl Default for Node {
    fn default() -> Self {
        Self::Literal(Value::Unit)
    }
}

pub(crate) struct Field {
    pub of: Expr,
    pub name: NameId,
    /// After `?.` or `?[`, nothing gives nothing.
    pub is_optional: bool,
}

pub(crate) struct Subscript {
    pub of: Expr,
    pub index: Expr,
    pub is_optional: bool,
}

pub(crate) struct Call {
    pub name: NameId,
    /// A method's receiver is the first.
    pub arguments: Vec<Expr>,
    pub is_method: bool,
    pub is_optional: bool,
}

pub(crate) struct Arm {
    /// None for `_`.
    pub patterns: Vec<Expr>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub(crate) struct While {
    pub condition: Expr,
    pub body: Expr,
    pub tests_first: bool,
}

pub(crate) struct For {
    pub item: Slot,
    pub counter: Option<Slot>,
    pub over: Expr,
    pub body: Expr,
}

pub(crate) struct Try {
    pub body: Expr,
    pub caught: Option<Slot>,
    pub handler: Expr,
}
