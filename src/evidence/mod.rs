//! What a verdict comes with, and the small checkers that accept it. None of this uses the engine.

pub(crate) mod game;
pub(crate) mod holds;
pub(crate) mod trace;
