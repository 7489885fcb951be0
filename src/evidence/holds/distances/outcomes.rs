//! The ways in which the coins of one step can fall, each with all that the adversary can then do.

use std::sync::Arc;

use itertools::Itertools;

use super::blur::blurred;
use super::ends::{Ends, add_ends, add_looks};
use super::{Leg, Shift};
use crate::budget::{self, Halt, Limit, Work};
use crate::evidence::holds::coins::Fall;
use crate::evidence::holds::state::RobotState;
use crate::geometry::Number;
use crate::model::{Aim, BlindLottery, Color, Course, Courses, Model, Movement};

/// The most results of one state's steps.
const MAX_ENDINGS: usize = 1 << 17;
/// Where steps may be blurred, an action is if it has more outcomes than this, or more results.
const MAX_SHARP_OUTCOMES: usize = 32;
const MAX_SHARP_ENDINGS: usize = 1 << 10;

/// The falls that are then still kept apart are blurred only past this.
const MAX_ENDINGS_OF_A_QUIET_FALL: usize = 1 << 12;

/// An active robot, and the lotteries that the adversary can give it.
pub(in crate::evidence::holds) struct Chooser<'a> {
    pub robot: usize,
    pub lotteries: &'a [BlindLottery],
}

/// An active robot whose coins have fallen.
#[derive(Clone, Copy)]
struct Drawn<'a> {
    robot: usize,
    courses: &'a Courses,
    /// Whether it may move, though another fall would have kept it still.
    is_volunteer: bool,
}

/// Lists the actions of one state.
pub(in crate::evidence::holds) struct Listing<'a> {
    model: &'a Model,
    robots: &'a [RobotState],
    /// Whether a step may forget where its robots end. Robots must then have no counters that tell them apart.
    may_blur: bool,
    /// How many more results may be listed.
    room: usize,
}

impl<'a> Listing<'a> {
    pub fn new(model: &'a Model, robots: &'a [RobotState], may_blur: bool) -> Self {
        Self { model, robots, may_blur, room: MAX_ENDINGS }
    }

    /// Visits the falls for each way to give every active robot one of its lotteries.
    pub fn each_action(
        &mut self,
        active: &[Chooser<'_>],
        visit: &mut dyn FnMut(&[Fall]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        for lotteries in active.iter().map(|chooser| chooser.lotteries).multi_cartesian_product() {
            let draws = active.iter().zip(lotteries).map(|(chooser, lottery)| self.draws(chooser.robot, lottery));
            let falls = self.falls(&draws.collect_vec())?;
            let endings: usize = falls.iter().map(|fall| 1 + fall.endings.len()).sum();
            self.room = self.room.checked_sub(endings).ok_or(Limit::Branching)?;
            visit(&falls)?;
        }
        Ok(())
    }

    fn draws<'l>(&self, robot: usize, lottery: &'l BlindLottery) -> Vec<Drawn<'l>> {
        let is_still = |courses: &Courses| courses.iter().all(|course| self.leg(robot, course).stays());
        let can_be_still = lottery.iter().any(|(_, courses)| is_still(courses));
        let drawn =
            |(_, courses): &'l (_, Courses)| Drawn { robot, courses, is_volunteer: can_be_still && !is_still(courses) };
        lottery.iter().map(drawn).collect()
    }

    fn leg(&self, robot: usize, course: &Arc<Course>) -> Leg {
        Leg { robot, from: self.robots[robot].at.into(), course: course.clone(), end: None, is_cut: false }
    }

    fn falls(&self, draws: &[Vec<Drawn<'_>>]) -> Result<Vec<Fall>, Halt> {
        let outcomes = draws.iter().fold(1usize, |count, draws| count.saturating_mul(draws.len()));
        if !self.may_blur {
            return self.sharp(draws, self.room).ok_or(Limit::Branching.into());
        } else if let Some(falls) =
            (outcomes <= MAX_SHARP_OUTCOMES).then(|| self.sharp(draws, MAX_SHARP_ENDINGS)).flatten()
        {
            return Ok(falls);
        }
        // A proof needs few of the falls: those with at most one volunteer. The rest count as one.
        let mut quiet: Vec<Vec<Drawn<'_>>> = vec![Vec::new()];
        for own in draws {
            let longer = quiet.iter().cartesian_product(own).map(|(earlier, &drawn)| [&earlier[..], &[drawn]].concat());
            quiet = longer.filter(|all| all.iter().filter(|drawn| drawn.is_volunteer).count() <= 1).collect();
            if quiet.len() > MAX_SHARP_ENDINGS {
                return Err(Limit::Branching.into());
            }
        }
        let mut falls: Vec<Fall> = quiet.iter().map(|drawn| self.sharp_if_small(drawn)).try_collect()?;
        if falls.len() < outcomes {
            falls.push(self.all_blurred(draws.iter().flatten())?);
        }
        Ok(falls)
    }

    /// Every fall with every result, unless those are more than `most`.
    fn sharp(&self, draws: &[Vec<Drawn<'_>>], mut most: usize) -> Option<Vec<Fall>> {
        let list = |drawn: Vec<Drawn<'_>>| {
            let fall = self.sharp_fall(&drawn, most)?;
            most = most.checked_sub(1 + fall.endings.len())?;
            Some(fall)
        };
        draws.iter().map(|draws| draws.iter().copied()).multi_cartesian_product().map(list).collect()
    }

    fn sharp_fall(&self, drawn: &[Drawn<'_>], most: usize) -> Option<Fall> {
        let (mut fall, ends) = (Fall::default(), Ends::of(self.model));
        for mut legs in self.picks(drawn, most)? {
            if self.model.scheduler.is_asynchronous() {
                add_looks(&mut fall, self.model, self.robots, &mut legs, most)?;
            } else {
                add_ends(&mut fall, self.robots, &mut legs, ends, most)?;
            }
        }
        Some(fall)
    }

    /// Where the results are many, those in which every move is whole are still told apart, if they are few.
    fn sharp_if_small(&self, drawn: &[Drawn<'_>]) -> Result<Fall, Halt> {
        if let Some(fall) = self.sharp_fall(drawn, MAX_ENDINGS_OF_A_QUIET_FALL) {
            return Ok(fall);
        }
        let Some(picks) = self.picks(drawn, MAX_SHARP_ENDINGS) else { return self.all_blurred(drawn.iter()) };
        let mut fall = Fall::default();
        for legs in picks {
            let most = fall.endings.len() + MAX_SHARP_ENDINGS;
            if add_ends(&mut fall, self.robots, &mut legs.clone(), Ends::Whole, most).is_none() {
                return self.all_blurred(drawn.iter());
            }
            if self.model.movement != Movement::Rigid && legs.iter().any(|leg| !leg.stays() && !leg.is_byzantine()) {
                let shift = Shift { has_cut: true, ..Shift::of(&legs) };
                if blurred(&mut fall, self.robots, &shift, self.room / 8)?.is_none() {
                    return self.all_blurred(drawn.iter());
                }
            }
        }
        Ok(fall)
    }

    fn all_blurred<'d>(&self, drawn: impl Iterator<Item = &'d Drawn<'d>>) -> Result<Fall, Halt> {
        let legs = drawn.flat_map(|drawn| drawn.courses.iter().map(|course| self.leg(drawn.robot, course)));
        let mut fall = Fall::default();
        blurred(&mut fall, self.robots, &Shift::of(&legs.collect_vec()), self.room)?.ok_or(Limit::Branching)?;
        Ok(fall)
    }

    /// Each way to give every robot one of its courses, unless there are more than `most`.
    fn picks(&self, drawn: &[Drawn<'_>], most: usize) -> Option<Vec<Vec<Leg>>> {
        let mut picks: Vec<Vec<Leg>> = vec![Vec::new()];
        for &Drawn { robot, courses, .. } in drawn {
            budget::charge_or_unwind(Work::items(picks.len() * courses.len()));
            let agrees = |(earlier, course): &(&Vec<Leg>, &Arc<Course>)| {
                earlier.iter().all(|leg| leg.course.agrees_with(course))
            };
            let longer = |(earlier, course): (&Vec<Leg>, _)| [&earlier[..], &[self.leg(robot, course)]].concat();
            picks = picks.iter().cartesian_product(courses).filter(agrees).map(longer).take(most + 1).collect();
            (picks.len() <= most).then_some(())?;
        }
        Some(picks)
    }
}

impl Chooser<'_> {
    /// A Byzantine robot's one lottery. It picks after the coins, which gives it more than it has.
    pub fn jumps(model: &Model) -> BlindLottery {
        let jump = |color| Arc::new(Course::bare(Aim::Anywhere, Some(Color(color))));
        vec![(Number::ONE, (0..model.sensing.colors).map(jump).collect())]
    }
}
