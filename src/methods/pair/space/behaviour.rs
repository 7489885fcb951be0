//! An algorithm's answers to the few views that one of two robots can have.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use crate::algorithms::{Motion, Rendezvous, Rule};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Color, Configuration, Model, Outcome, Plan, Robot, Role, Target, Toss, certain};

/// All that a robot's view can depend on, up to similarity.
#[derive(Clone, Copy)]
pub struct PairView {
    pub own: Color,
    pub other: Color,
    pub together: bool,
}

/// The adversary picks one lottery before the coins fall.
type Lotteries = Vec<Plan<Rule>>;

/// Stands for the answer of a robot that does not look.
pub static NOT_ASKED: LazyLock<Lotteries> = LazyLock::new(|| vec![certain(vec![Rule::default()])]);

/// It asks the algorithm only about the views that a search meets.
pub struct Behaviour {
    model: Model,
    answers: Vec<OnceLock<Lotteries>>,
    /// Whether some target was dropped, since no rule leads there.
    goes_elsewhere: AtomicBool,
}

impl Behaviour {
    pub fn of(model: &Model) -> Self {
        let answers = (0..2 * usize::from(model.sensing.colors).pow(2)).map(|_| OnceLock::new()).collect();
        Self { model: model.clone(), answers, goes_elsewhere: AtomicBool::new(false) }
    }

    /// That of a table with gaps. A robot cannot look where it has no rule.
    pub fn of_partial(model: &Model, table: &[Option<Rule>]) -> Self {
        let (behaviour, colors) = (Self::of(model), || (0..model.sensing.colors).map(Color));
        for (own, other) in colors().flat_map(|own| colors().map(move |other| (own, other))) {
            for together in [false, true] {
                let rule = table[Rendezvous::position(model.sensing, table.len(), own, other, together)];
                behaviour
                    .cell(PairView { own, other, together })
                    .get_or_init(|| rule.into_iter().map(|rule| certain(vec![rule])).collect());
            }
        }
        behaviour
    }

    pub fn goes_elsewhere(&self) -> bool {
        self.goes_elsewhere.load(Relaxed)
    }

    fn cell(&self, PairView { own, other, together }: PairView) -> &OnceLock<Lotteries> {
        let colors = usize::from(own.0) * usize::from(self.model.sensing.colors) + usize::from(other.0);
        &self.answers[2 * colors + usize::from(together)]
    }

    pub fn answer(&self, view: PairView) -> Result<&[Plan<Rule>]> {
        match self.cell(view).get() {
            Some(known) => Ok(known),
            None => self.ask(view).map(|answer| &self.cell(view).get_or_init(|| answer)[..]),
        }
    }

    fn ask(&self, PairView { own, other, together }: PairView) -> Result<Lotteries> {
        let (here, there) = (Point::ORIGIN, Point::new(i64::from(!together), 0));
        let robot = |at: &Point, color| Robot { at: at.clone(), role: Role::Correct, color };
        let decision = self.model.decide(&Configuration(vec![robot(&here, own), robot(&there, other)]), 0)?;
        let rule = |target: &Target| {
            let motion = Motion::ALL.into_iter().find(|motion| motion.target(&here, &there) == target.at);
            self.goes_elsewhere.fetch_or(motion.is_none(), Relaxed);
            Some(Rule { motion: motion?, color: target.color.unwrap_or(own) })
        };
        let toss = |outcome: &Outcome| Toss {
            probability: outcome.probability.clone(),
            picks: outcome.targets.iter().filter_map(rule).collect(),
        };
        Ok(decision.lotteries.iter().map(|lottery| lottery.iter().map(toss).collect()).collect())
    }
}
