//! Which branches of a script were taken, and what it asked for that the problem does not provide.

use std::sync::atomic::{AtomicU64, Ordering};

use smallvec::{SmallVec, smallvec};

use super::syntax::{Branch, BranchId, BranchKind, FunctionId, Program};
use crate::model::Trail;

/// What a call costs beside its counted operations. It is all that is known of a call to Rust.
const CALL_OPERATIONS: u64 = 32;

/// What one call leaves behind, beside its answer.
#[derive(Default)]
pub(crate) struct Footprint {
    pub taken: Taken,
    pub operations: u64,
    /// With the first line that met each.
    pub lacks: SmallVec<[(Lack, u32); 2]>,
}

impl Footprint {
    pub fn add_to(&self, trail: &mut Trail) {
        for (index, &word) in self.taken.0.iter().enumerate() {
            let lowest_off = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
            let rests = std::iter::successors(Some(word), lowest_off).take_while(|&bits| bits != 0);
            trail.branches.extend(rests.map(|bits| 64 * index + bits.trailing_zeros() as usize));
        }
        trail.branches.sort_unstable();
        trail.branches.dedup();
        trail.operations += CALL_OPERATIONS + self.operations;
    }
}

/// Something that a script reads, and the problem's robots cannot sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Lack {
    Counts,
    OthersCounts,
    Colors,
    OthersColors,
}

impl Lack {
    /// To follow "line 3".
    pub fn cause(self) -> &'static str {
        match self {
            Self::Counts => "reads counts, but without `multiplicity` every count is 1",
            Self::OthersCounts => "reads the counts of other locations, but with a local `multiplicity` they are all 1",
            Self::Colors => "reads lights, but without `colors` the robots have none",
            Self::OthersColors => "reads the lights at a location, but with internal `lights` none is seen",
        }
    }

    pub fn fix(self) -> &'static str {
        match self {
            Self::Counts | Self::OthersCounts => "set `multiplicity` to \"strong\" or \"weak\"",
            Self::Colors => "set `colors` to 2 or more",
            Self::OthersColors => "set `lights` to \"full\" or \"external\"",
        }
    }
}

/// A bit for each branch.
#[derive(Default)]
pub(crate) struct Taken(SmallVec<[u64; 2]>);

impl Taken {
    pub(super) fn none(program: &Program) -> Self {
        Self(smallvec![0; program.branches.len().div_ceil(64)])
    }

    #[inline]
    pub(super) fn add(&mut self, branch: BranchId) {
        self.0[branch.0 / 64] |= 1 << (branch.0 % 64);
    }
}

/// The branches that any call took, on any thread.
#[derive(Default)]
pub(crate) struct Coverage(Vec<AtomicU64>);

impl Coverage {
    pub(super) fn none(program: &Program) -> Self {
        Self(Taken::none(program).0.into_iter().map(AtomicU64::new).collect())
    }

    pub fn add(&self, taken: &Taken) {
        for (known, &bits) in self.0.iter().zip(&taken.0) {
            // Most calls add nothing, and a load does not contend.
            if bits & !known.load(Ordering::Relaxed) != 0 {
                known.fetch_or(bits, Ordering::Relaxed);
            }
        }
    }

    pub fn adopt(&self, other: &Self) {
        self.add(&Taken(other.0.iter().map(|bits| bits.load(Ordering::Relaxed)).collect()));
    }

    pub(super) fn has(&self, branch: BranchId) -> bool {
        self.0[branch.0 / 64].load(Ordering::Relaxed) >> (branch.0 % 64) & 1 == 1
    }
}

/// A branch that no view took. Other code on its line may have run.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct UnreachedBranch {
    pub line: usize,
    /// Of its first statement.
    pub column: usize,
    /// Such as "the `else` arm".
    pub name: String,
}

impl UnreachedBranch {
    pub(super) fn of(branch: &Branch, program: &Program) -> Self {
        let function = &program[branch.function].name;
        let name = match branch.kind {
            BranchKind::Function if function.is_empty() => "the closure".into(),
            BranchKind::Function => format!("the function `{function}`"),
            BranchKind::Then => "the `if` arm".into(),
            BranchKind::Else => "the `else` arm".into(),
            BranchKind::Case => "the `switch` arm".into(),
            BranchKind::LoopBody => "the loop's body".into(),
            BranchKind::Catch => "the `catch` arm".into(),
            BranchKind::Rest => "the rest of the block".into(),
        };
        Self { line: branch.at.line as usize, column: branch.at.column as usize, name }
    }
}

/// For each function, whether the text of the script leads to it from one of `roots`.
pub(super) fn reachable(program: &Program, roots: impl IntoIterator<Item = FunctionId>) -> Vec<bool> {
    let mut reached = vec![false; program.functions.len()];
    let mut pending: Vec<FunctionId> = roots.into_iter().collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id.0], true) {
            pending.extend(&program[id].closures);
            pending.extend(program[id].mentions.iter().flat_map(|&name| &program[name].functions));
        }
    }
    reached
}
