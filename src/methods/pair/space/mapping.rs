//! The states of the abstraction that stand for two real robots, for the cross-examination.
//!
//! The argument lets an execution enter a last phase at a time that depends on its whole future. So each look opens
//! an image in the complete phase, and each cut one in the steady phase. Each is followed while its premise lasts.

use super::events::{Adversary, State};
use super::line::Powers;
use super::order_types::OrderTypes;
use super::placement::{DELTA, Geometry, Phase, Placement};
use super::transitions::DEAD_END;
use crate::evidence::trace::Step;
use crate::geometry::{Number, Order, Point};
use crate::methods::examination::{Mapping, placed_robots, unshown_color};
use crate::methods::refute::Prices;
use crate::model::{Model, Moment, RobotSet, Role};

/// An end of a steady hull reaches inwards by one part in so many of `delta`.
const END_PARTS: i64 = 8;

pub struct ByOrder<'a> {
    model: &'a Model,
    adversary: Adversary,
}

/// What the argument assumes of the rest of an execution.
#[derive(Clone, PartialEq)]
enum Premise {
    /// Nothing: it stays in the phase of its start.
    None(Phase),
    NoCut,
    /// No robot crashes, and the hull keeps reaching to both of these borders.
    Steady([Point; 2]),
}

#[derive(PartialEq)]
pub struct Ordered {
    premise: Premise,
    /// The real points in their order along the line. `None` if they have left the hull.
    placement: Option<Placement>,
}

/// The ends of the hull. On one line, points sort in their order along it.
fn hull(real: &Moment) -> [&Point; 2] {
    let ends = [&real[0].at; 2];
    real.points_and_stops().fold(ends, |[low, high], point| [low.min(point), high.max(point)])
}

fn placement(real: &Moment, premise: &Premise) -> Placement {
    let midpoint = real[0].at.midpoint(&real[1].at);
    let count = |test: &dyn Fn(&Point) -> bool| {
        real.points_and_stops().chain([&midpoint]).filter(|point| test(point)).count() as i32
    };
    // Three apart, so that both borders fit between neighbours. A point on a border is inside that end.
    let rank = |point: &Point| 3 * count(&|other| other < point);
    let (phase, [low, high]) = match premise {
        Premise::None(phase) => (*phase, [0; 2]),
        Premise::NoCut => (Phase::Complete, [0; 2]),
        Premise::Steady([low, high]) => (Phase::Steady, [3 * count(&|other| other <= low) - 2, rank(high) - 1]),
    };
    let (at, stop) = ([0, 1].map(|robot| rank(&real[robot].at)), [0, 1].map(|robot| rank(real.stop(robot))));
    Placement { at, stop, marks: [rank(&midpoint), low, high], phase, cap: None }
}

impl<'a> ByOrder<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, adversary: Adversary::new(model, Powers::abstraction(model)) }
    }

    /// The premise that the hull of these robots is about to stay as it is.
    fn steady(&self, real: &Moment) -> Option<Premise> {
        let ((delta, _), [low, high]) = (self.model.scale()?, hull(real));
        let along = high - low;
        // The hull is no longer than this sum, which needs no root.
        let end = &along * (delta / (Number::integer(END_PARTS) * (along.x.abs() + along.y.abs())));
        Some(Premise::Steady([low + &end, high - &end]))
    }

    fn is_within(&self, real: &Moment, cap: i32) -> bool {
        let [low, high] = hull(real);
        self.model.scale().is_some_and(|(delta, _)| {
            let most = delta * Number::new(cap.into(), DELTA.into());
            low.distance_squared(high) <= &most * &most
        })
    }
}

impl Mapping for ByOrder<'_> {
    type Image = Ordered;

    fn of_start(&self, start: &Moment) -> Ordered {
        let premise = Premise::None(self.adversary.node(&State::of_start(start)).placement.phase);
        Ordered { placement: Some(placement(start, &premise)), premise }
    }

    fn after(&self, image: &Ordered, before: &Moment, step: &Step, after: &Moment) -> Vec<Ordered> {
        let has_cut = step.moves().iter().any(|moved| !moved.is_complete());
        let mut premises = vec![image.premise.clone()];
        if image.premise == Premise::None(Phase::Opening) && !step.moves().is_empty() {
            premises.push(Premise::NoCut);
            premises.extend(has_cut.then(|| self.steady(before)).flatten());
        }
        let ([low, high], [new_low, new_high]) = (hull(before), hull(after));
        premises.retain(|premise| match premise {
            Premise::None(_) => true,
            Premise::NoCut => !has_cut || image.premise != Premise::NoCut,
            Premise::Steady([low, high]) => !matches!(step, Step::Crash(_)) && new_low <= low && high <= new_high,
        });
        let keeps_to_hull = after.points_and_stops().all(|point| point.is_on_segment(low, high));
        let ordered = |premise| Ordered { placement: keeps_to_hull.then(|| placement(after, &premise)), premise };
        premises.into_iter().map(ordered).collect()
    }

    fn seats(&self, key: &[u64], image: &Ordered, real: &Moment, candidates: &[RobotSet]) -> Option<Order> {
        let (state, placement) = (State::unpack(key[0]), image.placement.filter(|_| key[0] != DEAD_END)?);
        let stored = self.adversary.node(&state).placement;
        let is_member = |slot: usize, robot: usize| {
            let member = state.robots[slot];
            candidates[slot].contains(robot)
                && (member.color, member.has_crashed) == (real[robot].color, real[robot].role == Role::Crashed)
                && member.unshown == unshown_color(self.model, real, robot)
        };
        let fits = |seats: &[usize; 2]| {
            let [at, stop] = [placement.at, placement.stop].map(|points| seats.map(|robot| points[robot]));
            stored.phase == placement.phase
                && (0..2).all(|slot| is_member(slot, seats[slot]))
                && OrderTypes.normal_form(Placement { at, stop, cap: stored.cap, ..placement }) == stored
                && stored.cap.is_none_or(|cap| self.is_within(real, cap))
        };
        [[0, 1], [1, 0]].into_iter().find(fits).map(Order::from_sources)
    }

    fn cost_of_seats(&self, _: Prices) -> u64 {
        3
    }

    /// The opening is finite, so its looks count for nothing in fairness.
    fn names_active_robots(&self, image: &Ordered) -> bool {
        image.premise != Premise::None(Phase::Opening)
    }

    fn describe(&self, key: &[u64], example: &Moment) -> String {
        if key[0] == DEAD_END {
            return "no step".into();
        }
        let Placement { marks: [midpoint, low, high], phase, .. } =
            self.adversary.node(&State::unpack(key[0])).placement;
        let phase = match phase {
            Phase::Opening => "the opening".into(),
            Phase::Complete => "the complete phase".into(),
            Phase::Steady => format!("the steady phase with borders at {low} and {high}"),
        };
        format!("the order {} with the midpoint at {midpoint}, in {phase}", placed_robots(example))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Problem;
    use crate::budget::{Budget, Options};
    use crate::methods::examination::tests::{Lacks, mismatch_without};
    use crate::methods::pair::search;
    use crate::methods::pair::space::Behaviour;
    use crate::model::Property;
    use crate::search::Search;
    use crate::search::space::Transition;

    fn model(keys: &str) -> Model {
        Problem::from_toml(&format!("algorithm = 'rendezvous'\nrobots = 2\ngrid = 'plane'\n{keys}")).unwrap().model
    }

    fn abstraction(model: &Model) -> Search {
        search(model, &Property::CONVERGENCE, Powers::abstraction(model), &Arc::new(Behaviour::of(model)))
    }

    fn mismatch(model: &Model, lacks: Lacks, times: u64) -> Option<String> {
        mismatch_without(abstraction(model).explorer.space, lacks, &ByOrder::new(model), times)
    }

    #[test]
    fn any_one_dropped_transition_of_a_small_abstraction_is_caught() {
        let (model, budget) = (model("colors = 2\nrules = 'S1 S0 O1 H0'"), Budget::new(&Options::default()));
        let (mut search, mut all) = (abstraction(&model), Vec::new());
        search.run(&budget).unwrap();
        for key in (0..search.explorer.graph.states.len()).map(|state| search.explorer.key(state as u32)) {
            let mut list = |taken: &Transition<'_>| {
                all.push((key[0], taken.branch.ordinal));
                Ok(())
            };
            search.explorer.space.each_transition(key, &budget, &mut list).unwrap();
        }
        assert!(all.len() >= 12 && mismatch(&model, Box::new(|_, _| false), 1).is_none());
        for dropped in all {
            let found = mismatch(&model, Box::new(move |key, taken| (key[0], taken.branch.ordinal) == dropped), 1);
            assert!(found.is_some_and(|error| error.contains("no transition")), "{dropped:?}");
        }
    }

    #[test]
    fn a_dropped_way_into_a_phase_or_within_it_is_caught() {
        use Phase::{Complete, Opening, Steady};
        for scheduler in ["fair", "async"] {
            let model = model(&format!("colors = 1\nrules = 'O0'\nmovement = 'non-rigid'\nscheduler = '{scheduler}'"));
            assert_eq!(mismatch(&model, Box::new(|_, _| false), 8), None);
            for dropped in [[Opening; 2], [Opening, Complete], [Complete; 2], [Opening, Steady], [Steady; 2]] {
                let adversary = ByOrder::new(&model).adversary;
                let phase =
                    move |key: u64| (key != DEAD_END).then(|| adversary.node(&State::unpack(key)).placement.phase);
                let lacks =
                    move |key: &[u64], taken: &Transition<'_>| [key[0], taken.next[0]].map(&phase) == dropped.map(Some);
                assert!(mismatch(&model, Box::new(lacks), 8).is_some(), "{scheduler}: {dropped:?}");
            }
        }
    }

    #[test]
    fn a_bound_on_the_hull_that_is_too_low_is_caught() {
        let from = |x| {
            model(&format!("colors = 1\nrules = 'H0'\nmovement = 'non-rigid'\nstart = [{{at=[0,0]}}, {{at=[{x},0]}}]"))
        };
        let (near, far) = (from(3), from(4));
        let rules = abstraction(&far).explorer.space.rules().clone();
        let space = super::super::Pair::new(rules, Powers::abstraction(&near), Arc::new(Behaviour::of(&far)));
        let found = mismatch_without(Box::new(space), Box::new(|_, _| false), &ByOrder::new(&near), 1);
        assert!(found.is_some_and(|error| error.contains("no start of the search")));
    }
}
