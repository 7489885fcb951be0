//! How the robots of one step can end up, as their coins fall and the adversary picks.

use smallvec::{SmallVec, smallvec};

use super::distances::Shift;
use super::scene::Lotteries;
use super::state::{Place, RobotState, Robots};
use crate::budget::{self, Halt, Work};
use crate::geometry::Number;
use crate::model::{Ending, Model, Toss};

/// One fall of all the coins, and the ways in which the adversary can then leave the robots.
pub(super) struct Fall {
    /// Zero unless the claim is a bound, since nothing else reads it.
    pub probability: Number,
    pub endings: SmallVec<[Robots; 1]>,
    /// For each ending, if the proof follows distances.
    pub shifts: Vec<Shift>,
}

impl Default for Fall {
    fn default() -> Self {
        Self { probability: Number::ZERO, endings: SmallVec::new(), shifts: Vec::new() }
    }
}

impl Fall {
    /// `None` if it already has the `most` endings.
    pub fn add(&mut self, ending: Robots, shift: Shift, most: usize) -> Option<()> {
        (self.endings.len() < most).then(|| {
            self.endings.push(ending);
            self.shifts.push(shift);
        })
    }
}

/// What a correct robot's activation, or its look, does to it.
pub(super) fn arrive(model: &Model, robot: &mut RobotState, Ending { stop, color }: Ending<Place>) {
    if !model.scheduler.is_asynchronous() {
        (robot.at, robot.color) = (stop, color);
        return;
    }
    robot.stop = Some(stop).filter(|&stop| stop != robot.at);
    if model.has_shows() {
        robot.unshown = Some(color);
    } else {
        robot.color = color;
    }
}

pub(super) struct ActiveRobot {
    pub robot: usize,
    pub lotteries: Lotteries,
    /// Whether it is a twin of the mover before it, in the same place, and so has the same lotteries.
    pub follows_twin: bool,
    /// An earlier mover, by its turn, with which it can swap names after the step.
    pub peer: Option<usize>,
}

/// The robots that one step activates. They draw in turn, so that like results are merged early.
pub(super) struct Activation<'a> {
    pub model: &'a Model,
    pub movers: SmallVec<[ActiveRobot; 4]>,
}

impl Activation<'_> {
    /// Visits the falls for each way to give every mover one of its lotteries.
    pub fn each_action(
        &self,
        before: &[RobotState],
        has_odds: bool,
        visit: &mut dyn FnMut(&[Fall]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let probability = if has_odds { Number::ONE } else { Number::ZERO };
        self.go_on(0, 0, &[Fall { probability, endings: smallvec![before.into()], shifts: Vec::new() }], visit)
    }

    /// The movers before `turn` have drawn, the last of them in its lottery `previous`.
    fn go_on(
        &self,
        turn: usize,
        previous: usize,
        falls: &[Fall],
        visit: &mut dyn FnMut(&[Fall]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let Some(mover) = self.movers.get(turn) else { return visit(falls) };
        // It does not matter which of two twins has which lottery.
        let first = if mover.follows_twin { previous } else { 0 };
        for (index, lottery) in mover.lotteries.iter().enumerate().skip(first) {
            self.go_on(turn + 1, index, &self.drawn(falls, turn, lottery)?, visit)?;
        }
        Ok(())
    }

    fn drawn(&self, falls: &[Fall], turn: usize, lottery: &[Toss<Ending<Place>>]) -> Result<SmallVec<[Fall; 1]>, Halt> {
        let mut later = SmallVec::<[Fall; 1]>::new();
        for fall in falls {
            for toss in lottery {
                let count = fall.endings.len().saturating_mul(toss.picks.len());
                budget::admit(count.saturating_mul(2 * size_of::<Robots>()))?;
                budget::charge(Work::items(count))?;
                let mut endings = SmallVec::with_capacity(count);
                for robots in &fall.endings {
                    endings.extend(toss.picks.iter().map(|&arrival| self.arrived(robots, turn, arrival)));
                }
                endings.sort_unstable();
                endings.dedup();
                later.push(Fall { probability: &fall.probability * &toss.probability, endings, shifts: Vec::new() });
            }
        }
        later.sort_by(|a, b| a.endings.cmp(&b.endings));
        later.dedup_by(|dropped, kept| {
            let is_same = dropped.endings == kept.endings;
            if is_same {
                kept.probability = &kept.probability + &dropped.probability;
            }
            is_same
        });
        Ok(later)
    }

    fn arrived(&self, robots: &[RobotState], mut turn: usize, ending: Ending<Place>) -> Robots {
        let mut robots = Robots::from_slice(robots);
        arrive(self.model, &mut robots[self.movers[turn].robot], ending);
        // Peers are kept sorted, so results that differ only in their names become equal.
        while let Some(peer) = self.movers[turn].peer
            && robots[self.movers[peer].robot] > robots[self.movers[turn].robot]
        {
            robots.swap(self.movers[peer].robot, self.movers[turn].robot);
            turn = peer;
        }
        robots
    }
}
