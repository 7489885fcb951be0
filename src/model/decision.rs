//! Algorithms and what they answer.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Color, Insight, View};
use crate::error::{Error, Result};
use crate::geometry::{Number, Point};

const UNWATCHED: &str = "An algorithm written in Rust cannot be watched as it runs, so only some frames were tried.";

/// A gathering algorithm: a function from what a robot sees to where it goes.
///
/// Robots share no compass. The checker therefore calls [`decide`](Self::decide) on each view in
/// several frames, and lets the adversary pick among the answers. The function must give the same
/// answer whenever it gets the same view.
pub trait Algorithm: Send + Sync {
    /// The decision of a robot with this view.
    fn decide(&self, view: &View) -> Result<Decision>;

    /// Whether the algorithm tosses coins. Its counterexamples then always come with a strategy,
    /// and otherwise only when a coin is tossed in the loop.
    fn is_randomised(&self) -> bool {
        false
    }

    /// Why its answers so far prove nothing about the plane. Only an insight can remove all doubt.
    #[doc(hidden)]
    fn doubts(&self) -> Vec<String> {
        self.insight().map_or_else(|| vec![UNWATCHED.into()], Insight::doubts)
    }

    #[doc(hidden)]
    fn insight(&self) -> Option<&dyn Insight> {
        None
    }

    /// The decision, and what it took to reach it.
    #[doc(hidden)]
    fn decide_with_trail(&self, view: &View) -> Result<(Decision, Trail)> {
        Ok((self.decide(view)?, Trail::default()))
    }

    /// One run in the coordinates of `view` and in no others. It uses no cache, and nothing observes it.
    #[doc(hidden)]
    fn decide_in_frame(&self, view: &View) -> Result<(Decision, Trail)> {
        self.decide_with_trail(view)
    }
}

/// What a user's algorithm went through on one view, in all the frames that were tried.
#[derive(Clone, Default)]
pub struct Trail {
    /// The numbers of a script's branches, in rising order.
    pub(crate) branches: SmallVec<[usize; 8]>,
    pub(crate) operations: u64,
}

/// Where a robot heads, and the colour that it takes, if it changes its light.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Target {
    pub at: Point,
    pub color: Option<Color>,
}

/// One way for the coins to fall, after which the adversary picks a target.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Outcome {
    pub targets: SmallVec<[Target; 2]>,
    pub probability: Number,
}

pub(crate) type Lottery = SmallVec<[Outcome; 1]>;

/// A robot's answer: a target, a set of targets for the adversary to pick from, or a lottery.
#[derive(Clone, Debug)]
pub struct Decision {
    /// The adversary picks one before the coins fall. There are several only when the odds depend
    /// on the robot's frame.
    pub(crate) lotteries: SmallVec<[Lottery; 1]>,
    /// The targets that only some frames give, each with the first such frame.
    frames: Vec<(Target, Arc<dyn Described>)>,
}

/// A frame that can be put into words. Only a trace asks for them.
pub(crate) trait Described: fmt::Display + fmt::Debug + Send + Sync + RefUnwindSafe + 'static {}
impl<T: fmt::Display + fmt::Debug + Send + Sync + RefUnwindSafe + 'static> Described for T {}

impl Decision {
    /// Go to this point. To stay, go to [`View::me`].
    pub fn go(target: Point) -> Self {
        Self::any_of([target])
    }

    /// Go to whichever of these points the adversary picks. There must be at least one.
    pub fn any_of(targets: impl IntoIterator<Item = Point>) -> Self {
        let targets = targets.into_iter().map(|at| Target { at, color: None }).collect();
        Self::drawn_from(smallvec![Outcome { targets, probability: Number::ONE }])
    }

    /// Take each decision with its probability. The probabilities must add up to 1.
    pub fn lottery(tickets: impl IntoIterator<Item = (Number, Self)>) -> Self {
        let outcomes = tickets.into_iter().filter(|(chance, _)| !chance.is_zero()).flat_map(|(chance, decision)| {
            let outcomes = decision.lotteries.into_iter().flatten();
            outcomes.map(move |outcome| Outcome { probability: outcome.probability * &chance, ..outcome })
        });
        Self::drawn_from(outcomes.collect())
    }

    /// Also set the robot's light to this colour.
    pub fn with_color(mut self, color: Color) -> Self {
        self.targets_mut().for_each(|target| target.color = Some(color));
        self
    }

    fn drawn_from(lottery: Lottery) -> Self {
        Self { lotteries: smallvec![lottery], frames: Vec::new() }
    }

    pub(crate) fn stay(view: &View) -> Self {
        Self::go(view.me().clone())
    }

    /// The adversary's pick among `targets`; the robot stays if there are none.
    pub(crate) fn any_or_stay<'a>(view: &View, targets: impl IntoIterator<Item = &'a Point>) -> Self {
        let mut targets = targets.into_iter().cloned().peekable();
        if targets.peek().is_some() { Self::any_of(targets) } else { Self::stay(view) }
    }

    /// Whichever of the decisions the adversary picks, in normal form.
    pub(crate) fn either(decisions: impl IntoIterator<Item = Self>) -> Self {
        let mut lotteries: SmallVec<[Lottery; 1]> = SmallVec::new();
        let mut certain = SmallVec::new();
        for mut lottery in decisions.into_iter().flat_map(|decision| decision.lotteries) {
            normalise(&mut lottery);
            match &mut lottery[..] {
                [only] => certain.append(&mut only.targets),
                _ => lotteries.push(lottery),
            }
        }
        if !certain.is_empty() {
            let mut lottery = smallvec![Outcome { targets: certain, probability: Number::ONE }];
            normalise(&mut lottery);
            lotteries.push(lottery);
        }
        lotteries.sort();
        lotteries.dedup();
        Self { lotteries, frames: Vec::new() }
    }

    /// Whichever of the decisions the adversary picks, by giving the robot its frame.
    pub(crate) fn by_frame<F: Described + Clone>(answers: &[(F, Self)]) -> Self {
        let mut united = Self::either(answers.iter().map(|(_, answer)| answer.clone()));
        let frame_of = |target: &Target| {
            let gives = |(_, answer): &&(F, Self)| answer.targets().any(|offered| offered == target);
            let (frame, _) = answers.iter().find(gives).filter(|_| !answers.iter().all(|answer| gives(&answer)))?;
            Some((target.clone(), Arc::new(frame.clone()) as Arc<dyn Described>))
        };
        united.frames = united.targets().filter_map(frame_of).collect();
        united
    }

    /// The frame in which the robot answers with `target`, in words, unless every frame offers it.
    pub(crate) fn frame_behind(&self, target: &Target) -> Option<String> {
        self.frames.iter().find(|(known, _)| known == target).map(|(_, frame)| frame.to_string())
    }

    /// Restores the normal form after the targets were moved one-to-one.
    pub(crate) fn normalise(&mut self) {
        self.lotteries.iter_mut().for_each(normalise);
        self.lotteries.sort();
    }

    pub(crate) fn tosses_coins(&self) -> bool {
        self.lotteries.iter().any(|lottery| lottery.len() > 1)
    }

    /// Every target that can come up.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Target> {
        self.lotteries.iter().flatten().flat_map(|outcome| &outcome.targets)
    }

    pub(crate) fn targets_mut(&mut self) -> impl Iterator<Item = &mut Target> {
        self.lotteries.iter_mut().flatten().flat_map(|outcome| &mut outcome.targets)
    }

    /// Refuses an answer that means nothing in the model.
    pub(crate) fn validate(&self, colors: u8) -> Result<()> {
        for lottery in &self.lotteries {
            let total: Number = lottery.iter().map(|outcome| outcome.probability.clone()).sum();
            if total != Number::ONE || lottery.iter().any(|outcome| !outcome.probability.is_positive()) {
                return Err(Error::new(format!(
                    "a lottery has a negative probability, or its total, {total}, is not 1"
                ))
                .fix("give what is left over to staying"));
            }
            if lottery.iter().any(|outcome| outcome.targets.is_empty()) {
                return Err(
                    Error::new("the list of targets is empty").fix("to stay, answer with the robot's own position")
                );
            }
        }
        match self.targets().filter_map(|target| target.color).find(|color| color.0 >= colors) {
            Some(color) => Err(Error::new(format!("colour {color} does not exist with colors = {colors}"))
                .fix("colours count from 0; raise `colors` in the problem if you need more")),
            None => Ok(()),
        }
    }
}

/// Sorts, and merges the outcomes that offer the same targets.
fn normalise(lottery: &mut Lottery) {
    for outcome in lottery.iter_mut() {
        outcome.targets.sort();
        outcome.targets.dedup();
    }
    lottery.sort();
    lottery.dedup_by(|later, kept| {
        let same = later.targets == kept.targets;
        if same {
            kept.probability = &kept.probability + &later.probability;
        }
        same
    });
}
