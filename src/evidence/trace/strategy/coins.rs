//! Checks that an action answers every fall of the coins, and uses no coin before it has fallen.
//!
//! Robots that look together toss together: the adversary fixes all their lotteries, the coins fall, and then it
//! makes its picks. Robots that look in turn toss in turn, and each pick is made before the next robot's coins fall.
//! Which robot looks next is such a pick too.

use indexmap::IndexMap;

use super::falls::Branch;
use super::{StrategyAction, StrategyOutcome};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::evidence::trace::execution::illegal;
use crate::evidence::trace::legality::Referee;
use crate::evidence::trace::{Move, Step};
use crate::geometry::Number;
use crate::model::{Model, Moment, Role};

pub(super) fn looks_in_turn(model: &Model) -> bool {
    model.scheduler.is_asynchronous() && !model.scheduler.shows_on_look()
}

impl StrategyAction {
    /// Each outcome's steps must have been found legal.
    pub(super) fn check_coins(&self, referee: &mut Referee<'_>, before: &Moment) -> Result<()> {
        self.check_shared_moves(referee.model, before)?;
        let outcomes = self.all_outcomes()?;
        let tossers = self.tossers(before);
        if looks_in_turn(referee.model) {
            return outcomes.check_in_turn(referee, before, &tossers, None);
        }
        if !outcomes.answers_all_at_once(referee, before, &tossers)? {
            return Err(unanswered());
        }
        Ok(())
    }

    /// The active robots and the Byzantine moves belong to the action, which is picked before any coin falls.
    pub(super) fn check_shared_moves(&self, model: &Model, before: &Moment) -> Result<()> {
        let Some(first) = self.outcomes.first() else { return Err(illegal("an action has no outcome")) };
        let may_replace = |(moved, of_first): (&Move, &Move)| match is_correct(before, moved) {
            true => moved.robot == of_first.robot || (looks_in_turn(model) && is_correct(before, of_first)),
            false => moved == of_first,
        };
        for StrategyOutcome { moves, .. } in &self.outcomes {
            let has_same_robots = moves.len() == first.moves.len() && Move::robots(moves) == Move::robots(&first.moves);
            if !has_same_robots || !moves.iter().zip(&first.moves).all(may_replace) {
                return Err(illegal("an action's robots or Byzantine moves depend on the coins"));
            }
        }
        Ok(())
    }

    /// Their probabilities must be positive, and add up to 1.
    pub(super) fn all_outcomes(&self) -> Result<Branch<'_>> {
        Number::check_one_field(self.outcomes.iter().map(|outcome| &outcome.probability))?;
        let all = Branch::of(self.outcomes.iter().collect())?;
        let are_positive = self.outcomes.iter().all(|outcome| outcome.probability.is_positive());
        if are_positive && all.probability == Number::ONE { Ok(all) } else { Err(unanswered()) }
    }

    /// The positions of the correct robots among each outcome's moves.
    pub(super) fn tossers(&self, before: &Moment) -> Vec<usize> {
        let moves = &self.outcomes[0].moves;
        (0..moves.len()).filter(|&position| is_correct(before, &moves[position])).collect()
    }
}

impl Branch<'_> {
    /// Whether the outcomes answer every fall of these robots' coins, tossed together. No light is misread then.
    pub(super) fn answers_all_at_once(
        &self,
        referee: &mut Referee<'_>,
        before: &Moment,
        tossers: &[usize],
    ) -> Result<bool> {
        let mut robots = Vec::new();
        for &position in tossers {
            let decision = referee.look_behind(before, &self.outcomes[0].moves[position])?.decision;
            robots.push(self.answered_lotteries(before, position, &decision)?);
        }
        self.answers_together(&robots)
    }

    /// Checks the next robot's look, and then the rest after each pick that the adversary can make in it.
    /// `previous` is the look before it in this action.
    fn check_in_turn(
        &self,
        referee: &mut Referee<'_>,
        now: &Moment,
        tossers: &[usize],
        previous: Option<&Move>,
    ) -> Result<()> {
        let Some((&position, later_tossers)) = tossers.split_first() else { return Ok(()) };
        self.check_shared_look(position)?;
        self.check_toss(referee, now, position, previous)?;
        if later_tossers.is_empty() {
            return Ok(());
        }
        for branch in self.split_by_move(position)? {
            let (picked, mut after) = (&branch.outcomes[0].moves[position], now.clone());
            Step::Looks(vec![picked.clone()]).apply(referee.model, &mut after);
            branch.check_in_turn(referee, &after, later_tossers, Some(picked))?;
        }
        Ok(())
    }

    /// Which robot looks, and which lights it sees, is settled before its coins fall.
    fn check_shared_look(&self, position: usize) -> Result<()> {
        let Move { robot, saw, .. } = &self.outcomes[0].moves[position];
        let looks = || self.outcomes.iter().map(|outcome| &outcome.moves[position]);
        if looks().any(|look| look.robot != *robot) {
            return Err(foresight(format!("whether robot {robot} looks next depends on coins that fall later")));
        }
        if looks().any(|look| look.saw != *saw) {
            return Err(foresight(format!("the colours that robot {robot} sees depend on coins that fall after that")));
        }
        Ok(())
    }

    /// Whatever was picked before, the outcomes that are left answer every fall of the robot's coins.
    fn check_toss(
        &self,
        referee: &mut Referee<'_>,
        now: &Moment,
        position: usize,
        previous: Option<&Move>,
    ) -> Result<()> {
        let look = &self.outcomes[0].moves[position];
        let decision = referee.look_behind(now, look)?.decision;
        if !self.answered_lotteries(now, position, &decision)?.is_empty() {
            return Ok(());
        }
        let Some(previous) = previous else { return Err(unanswered()) };
        Err(foresight(format!(
            "the picks up to the look of robot {} foresee the coins of robot {}, which looks later: the outcomes with \
             those picks are not the ways that its coins can fall",
            previous.robot, look.robot
        )))
    }

    /// A branch for each move that the outcomes have at `position`, with its target, stop and colours.
    pub(super) fn split_by_move(&self, position: usize) -> Result<Vec<Self>> {
        budget::charge(Work::items(32 + 4 * self.outcomes.len()))?;
        let mut parts: IndexMap<&Move, Vec<&StrategyOutcome>> = IndexMap::new();
        for &outcome in &self.outcomes {
            parts.entry(&outcome.moves[position]).or_default().push(outcome);
        }
        parts.into_values().map(Branch::of).collect()
    }
}

fn is_correct(before: &Moment, moved: &Move) -> bool {
    before[moved.robot.index()].role == Role::Correct
}

fn unanswered() -> Error {
    illegal("an action's outcomes are not the ways that the coins can fall")
}

fn foresight(cause: String) -> Error {
    Error::new(cause)
        .note("asynchronous robots look one at a time, and the adversary's picks can depend on no later coin")
        .fix("this is no counterexample; run `gathercheck check` on the problem again")
}
