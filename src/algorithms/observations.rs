//! What running a user's algorithm has shown about it, beside its answers.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;

use crate::error::Error;
use crate::geometry::Agreement;
use crate::script::frames::{Aspects, Read, joint};
use crate::script::{Coverage, Footprint, Lack, Script, Unheld, UnreachedBranch};
use crate::text::joined;

/// A union over every view that was decided, so it does not depend on their order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Observations {
    /// Whether two frames gave different answers for some view.
    pub depended_on_frame: bool,
    /// The lines of a script's branches that no view took, in rising order.
    pub unreached: Vec<usize>,
    /// Those branches.
    pub unreached_branches: Vec<UnreachedBranch>,
    /// In order of line.
    pub caveats: Vec<Caveat>,
    /// Those of the caveats that say what the robots cannot sense, which may also explain a violation.
    pub lacks: Vec<Caveat>,
    /// Which `agreement` would grant the signs and axes that had a say.
    pub advice: Option<String>,
    /// An example of what exact numbers could not hold, if the search had to go round any view for that.
    pub unheld: Option<Error>,
}

/// A reason why a `holds` covers less than it seems to.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Caveat {
    /// The line of the script that gives rise to it, if one does.
    pub line: Option<usize>,
    /// Whole sentences, which name the line.
    pub text: String,
}

/// Gathers [`Observations`] from every thread.
#[derive(Default)]
pub(super) struct Observer {
    script: Option<Arc<Script>>,
    depended_on_frame: AtomicBool,
    coverage: Coverage,
    pub unheld: Unheld,
    /// For each line, what it read of the frame beyond what the frames that were tried cover.
    uncovered: Mutex<BTreeMap<u32, Aspects>>,
    lacks: Mutex<BTreeSet<(Lack, u32)>>,
    /// For each line that read a sign or an axis which had a say, the agreement that would grant it.
    needs: Mutex<BTreeMap<u32, Agreement>>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Observer {
    pub fn new(script: Option<Arc<Script>>) -> Self {
        let coverage = script.as_ref().map(|script| script.coverage()).unwrap_or_default();
        Self { script, coverage, ..Self::default() }
    }

    pub fn note_dependence(&self) {
        self.depended_on_frame.store(true, Ordering::Relaxed);
    }

    pub fn note_call(&self, footprint: &Footprint) {
        self.coverage.add(&footprint.taken);
        if !footprint.lacks.is_empty() {
            locked(&self.lacks).extend(&footprint.lacks);
        }
    }

    pub fn note_uncovered(&self, reads: impl IntoIterator<Item = Read>) {
        for read in reads.into_iter().filter(|read| !read.aspects.is_empty()) {
            *locked(&self.uncovered).entry(read.at.line).or_default() |= read.aspects;
        }
    }

    pub fn note_needs<'a>(&self, reads: impl Iterator<Item = &'a Read>, granted: Agreement) {
        for read in reads.filter(|read| joint(granted, read.needs) != granted) {
            let mut needs = locked(&self.needs);
            let known = needs.entry(read.at.line).or_insert(granted);
            *known = joint(*known, read.needs);
        }
    }

    fn advice(&self) -> Option<String> {
        let needs = locked(&self.needs);
        let needed = needs.values().copied().reduce(joint)?;
        let what = match needed {
            Agreement::Chirality => "a handedness",
            Agreement::Axis => "the direction of the y axis",
            _ => "the direction of both axes",
        };
        let (lines, uses) = if needs.len() == 1 { ("Line", "needs") } else { ("Lines", "need") };
        Some(format!(
            "{lines} {} {uses} {what}. Setting `agreement` to \"{needed}\" would grant that.",
            joined(needs.keys(), ", ")
        ))
    }

    /// Takes in the calls that another has noted.
    pub fn adopt(&self, other: &Self) {
        self.coverage.adopt(&other.coverage);
        let lacks = locked(&other.lacks).clone();
        locked(&self.lacks).extend(lacks);
    }

    /// See [`Insight::doubts`](crate::model::Insight::doubts). With a shared axis, two robots' answers
    /// can depend on the direction of their line.
    pub fn doubts(&self, agreement: Agreement) -> Vec<String> {
        let uncovered = locked(&self.uncovered);
        let oriented =
            (agreement >= Agreement::Axis).then(|| format!("Under `{agreement}`, a view's orientation can matter."));
        uncovered.iter().map(|(&line, &aspects)| frame_caveat(line, aspects)).chain(oriented).collect()
    }

    pub fn observations(&self) -> Observations {
        let caveat = |line: u32, text| Caveat { line: Some(line as usize), text };
        let mut caveats: Vec<Caveat> =
            locked(&self.uncovered).iter().map(|(&line, &aspects)| caveat(line, frame_caveat(line, aspects))).collect();
        let explained = |&(lack, line): &(Lack, u32)| {
            caveat(line, format!("Line {line} {}. To change that, {}.", lack.cause(), lack.fix()))
        };
        let lacks: Vec<Caveat> = locked(&self.lacks).iter().unique_by(|(lack, _)| *lack).map(explained).collect();
        caveats.extend(lacks.iter().cloned());
        caveats.sort_by_key(|caveat| caveat.line);
        let branches = self.script.as_ref().map(|script| script.unreached(&self.coverage)).unwrap_or_default();
        Observations {
            depended_on_frame: self.depended_on_frame.load(Ordering::Relaxed),
            unreached: branches.iter().map(|branch| branch.line).dedup().collect(),
            unreached_branches: branches,
            caveats,
            lacks,
            advice: self.advice(),
            unheld: self.unheld.example().or_else(|| self.script.as_ref()?.unheld.example()),
        }
    }
}

fn frame_caveat(line: u32, aspects: Aspects) -> String {
    let consequence = if aspects == Aspects::ORIGIN {
        "Only frames with the robot at the origin were tried."
    } else {
        "Only some frames were tried, and another may give another answer."
    };
    format!("Line {line} depends on {aspects}, which robots do not share. {consequence}")
}
