//! Every function that a script can call. A name that is not in these lists does not exist.

mod angles;
mod answers;
mod callbacks;
mod general;
mod geometry;
mod lines;
mod lists;
mod maps;
mod numbers;
mod scenes;
mod symmetry;
mod texts;

pub(super) use answers::decision;

use super::run::{Builtin, Run, changes, gives, lends, takes};
use super::stop::{Fallible, Stop};
use super::tracked::{Scalar, Vector, Watch};

pub(super) fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let lists = [
        scenes::ALL,
        geometry::ALL,
        lines::ALL,
        angles::ALL,
        symmetry::ALL,
        answers::ALL,
        numbers::ALL,
        lists::ALL,
        callbacks::ALL,
        maps::ALL,
        texts::ALL,
        general::ALL,
    ];
    lists.into_iter().flatten()
}
