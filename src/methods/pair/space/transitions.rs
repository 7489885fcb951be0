//! A pair's states as a [`Space`].

use std::sync::Arc;

use smallvec::SmallVec;

use super::behaviour::{Behaviour, NOT_ASKED, PairView};
use super::events::{Adversary, Event, Look, State};
use super::line::{Edge, Powers};
use super::placement::Part;
use crate::algorithms::{Motion, Rule};
use crate::budget::{Budget, Halt, Work, admit, charge};
use crate::error::Result;
use crate::evidence::trace::{Advance, Move, RobotNumber, Step};
use crate::geometry::{Number, Order, Point};
use crate::model::{Condition, Configuration, Moment, Pending, Property, Robot, RobotSet, Role, StepProperty, Toss};
use crate::search::space::{Branch, Exit, Question, Rules, Space, StateFacts, Taken, Transition, Visitor, lost};

/// Where a fall of the coins leads if the line has no step for it. It has no transitions.
pub const DEAD_END: u64 = u64::MAX;

pub struct Pair {
    rules: Rules,
    adversary: Adversary,
    behaviour: Arc<Behaviour>,
}

#[derive(Clone, Copy)]
enum Happening<'a> {
    Look { look: Look, tosses: [&'a Toss<Rule>; 2], rules: [Rule; 2], parts: [Part; 2] },
    Event(Event),
}

/// A transition, unless it leads to the dead end.
type Listed<'a> = (Branch, Option<(Happening<'a>, State)>);

fn pairs<T>([first, second]: [&[T]; 2]) -> impl Iterator<Item = [&T; 2]> {
    first.iter().flat_map(move |a| second.iter().map(move |b| [a, b]))
}

fn part_way(from: &Point, to: &Point, Part { numerator, denominator }: Part) -> Point {
    from + &(to - from).times(&Point::new(Number::new(numerator.into(), denominator.into()), 0))
}

impl Pair {
    pub fn new(rules: Rules, powers: Powers, behaviour: Arc<Behaviour>) -> Self {
        Self { adversary: Adversary::new(&rules.model, powers), rules, behaviour }
    }

    fn listed(&self, state: &State) -> Result<Vec<Listed<'_>>> {
        let (mut looks, mut listed) = (SmallVec::<[Look; 4]>::new(), Vec::with_capacity(12));
        let mut branch = Branch::default();
        self.adversary.each_look(state, |look| looks.push(look));
        let together = self.adversary.node(state).placement.is_together();
        for look in looks {
            let answer = |robot: usize| match look.active.contains(robot) {
                true => {
                    self.behaviour.answer(PairView { own: state.robots[robot].color, other: look.saw[robot], together })
                }
                false => Ok(&NOT_ASKED[..]),
            };
            for lotteries in pairs([answer(0)?, answer(1)?]) {
                let first = listed.len();
                for tosses in pairs(lotteries.map(|lottery| &lottery[..])) {
                    let (before, rules) = (listed.len(), tosses[0].picks.len() * tosses[1].picks.len());
                    charge(Work::items(1 + rules) * 8)?;
                    // Two long lotteries have millions of outcomes together.
                    if listed.capacity() - before <= before / 8 {
                        admit(2 * size_of_val(&listed[..]))?;
                        listed.reserve(before);
                    }
                    branch.probability = tosses.iter().map(|toss| toss.probability.to_f64()).product();
                    for rules in pairs(tosses.map(|toss| &toss.picks[..])).map(|rules| rules.map(|rule| *rule)) {
                        self.adversary.after_look(state, look.active, rules, |after, &Edge { parts, .. }| {
                            listed.push((branch, Some((Happening::Look { look, tosses, rules, parts }, after))));
                        });
                    }
                    if listed.len() == before {
                        listed.push((branch, None));
                    }
                    branch.outcome += 1;
                }
                if listed[first..].iter().all(|(_, taken)| taken.is_none()) {
                    branch.outcome -= listed.drain(first..).count() as u32;
                } else {
                    branch.action += 1;
                }
            }
        }
        self.adversary.each_event(state, |event, after| {
            listed.push((Branch { probability: 1.0, ..branch }, Some((Happening::Event(event), after))));
            (branch.action, branch.outcome) = (branch.action + 1, branch.outcome + 1);
        });
        listed.iter_mut().zip(0..).for_each(|((branch, _), ordinal)| branch.ordinal = ordinal);
        Ok(listed)
    }

    fn moment(&self, state: &State) -> Moment {
        let (placement, point) = (&self.adversary.node(state).placement, |x: i32| Point::new(i64::from(x), 0));
        let robot = |index: usize| {
            let member = state.robots[index];
            let role = if member.has_crashed { Role::Crashed } else { Role::Correct };
            let pending = Pending { stop: point(placement.stop[index]), color: member.unshown };
            (Robot { at: point(placement.at[index]), role, color: member.color }, Some(pending))
        };
        (0..2).map(robot).collect()
    }

    /// Whether the step property asks anything of this transition, and whether the transition breaks it.
    fn judged(&self, property: StepProperty, before: &State, happening: Happening<'_>, after: &State) -> (bool, bool) {
        // A semi-synchronous step ends inside the segment between the robots.
        let (leaves_segment, widens_gap) = match happening {
            Happening::Event(Event::Advance(_, edge)) => (edge.leaves_segment, edge.widens_gap),
            Happening::Look { .. } if !self.adversary.scheduler.is_asynchronous() => (false, false),
            _ => return (property.premise().is_none(), false),
        };
        let (before, after) = (self.moment(before), self.moment(after));
        let (before, after) = (before.towers(), after.towers());
        let is_broken = match property {
            StepProperty::ConvexHull => leaves_segment,
            StepProperty::ClosestPair | StepProperty::EnclosingRadius => widens_gap,
            StepProperty::ValenceStep
            | StepProperty::OneBivalentLast
            | StepProperty::MaxMultiplicity
            | StepProperty::UniqueCastle
            | StepProperty::CastleCount => !property.holds(&before, &after),
        };
        let applies = property.applies(&before, &after);
        (applies, applies && is_broken)
    }

    fn steps_of_look(&self, real: &Moment, look: Look, rules: [Rule; 2], parts: [Part; 2]) -> Vec<Step> {
        let model = &self.rules.model;
        let moved = |robot: usize| {
            let (from, other) = (&real[robot].at, &real[1 - robot]);
            let target = rules[robot].motion.target(from, &other.at);
            let stop = part_way(from, &target, parts[robot]);
            let mut moved = Move::new(robot, target, stop, model.has_lights().then_some(rules[robot].color));
            if look.saw[robot] != other.color {
                moved.saw = vec![look.saw[robot]; 2];
                moved.saw[robot] = real[robot].color;
            }
            moved
        };
        let moves = look.active.iter().map(moved).collect();
        if !model.scheduler.is_asynchronous() {
            return vec![Step::Activation(moves)];
        }
        let is_merged = |&robot: &usize| {
            model.has_shows()
                && model.scheduler.shows_at_once(real[robot].color, rules[robot].color, model.sensing.colors)
        };
        let shows = look.active.iter().filter(is_merged).map(|robot| Step::Show(RobotNumber::of(robot)));
        [Step::Looks(moves)].into_iter().chain(shows).collect()
    }
}

impl Space for Pair {
    fn rules(&self) -> &Rules {
        &self.rules
    }

    fn key_words(&self) -> usize {
        1
    }

    fn locate(&self, start: Configuration, key: &mut Vec<u64>, _: &Budget) -> Result<Order, Halt> {
        key.push(State::of_start(&start).pack());
        Ok(Order::IDENTITY)
    }

    fn transitions(&self, key: &[u64], _: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit> {
        if key[0] == DEAD_END {
            return Ok(StateFacts::default());
        }
        let (state, question) = (State::unpack(key[0]), &self.rules.question);
        let (live, is_goal) = (state.live(), self.adversary.is_goal(&state));
        let meets_premise = question.asks_of_state(is_goal);
        let mut facts = StateFacts { live, correct: live, is_goal, meets_premise, ..StateFacts::default() };
        if is_goal && question.ends_at_goal() {
            return Ok(facts);
        }
        for (branch, taken) in self.listed(&state).map_err(Halt::from)? {
            let next = [taken.map_or(DEAD_END, |(_, after)| after.pack())];
            let active = match taken {
                Some((Happening::Look { look, .. }, _)) => self.adversary.served(&state, &look),
                _ => RobotSet::EMPTY,
            };
            let offends = taken.is_some_and(|(happening, after)| match question {
                Question::Liveness { .. } => false,
                Question::Safety(Property(Condition::Step(property))) => {
                    let (applies, offends) = self.judged(*property, &state, happening, &after);
                    facts.meets_premise |= applies;
                    offends
                }
                // With one correct robot, their hull is a point.
                Question::Safety(Property(Condition::Cautious)) if live.len() == 1 => match happening {
                    Happening::Look { rules, .. } if !self.adversary.scheduler.is_asynchronous() => {
                        !is_goal && rules.iter().any(|rule| rule.motion != Motion::Stay)
                    }
                    happening => matches!(happening, Happening::Event(Event::Advance(..))),
                },
                Question::Safety(Property(Condition::Cautious)) => {
                    self.judged(StepProperty::ConvexHull, &state, happening, &after).1
                }
                Question::Safety(_) => is_goal && !self.adversary.is_goal(&after),
            });
            let is_crash = matches!(taken, Some((Happening::Event(Event::Crash(_)), _)));
            let (order, is_idle) = (Order::IDENTITY, next == key);
            visit(&Transition { branch, next: &next, order, active, is_crash, is_idle, offends, comes_closer: false })?;
        }
        Ok(facts)
    }

    fn lift(&self, key: &[u64], ordinal: u32, real: &Moment, _: &Budget) -> Result<Taken, Halt> {
        let listed = self.listed(&State::unpack(key[0]))?;
        let (happening, _) =
            listed.get(ordinal as usize).and_then(|(_, taken)| *taken).ok_or_else(|| lost("a step"))?;
        let step = match happening {
            Happening::Look { look, tosses, rules, parts } => {
                let probability = &tosses[0].probability * &tosses[1].probability;
                return Ok(Taken { steps: self.steps_of_look(real, look, rules, parts), probability });
            }
            Happening::Event(Event::Show(robot)) => Step::Show(RobotNumber::of(robot)),
            Happening::Event(Event::Crash(robot)) => Step::Crash(RobotNumber::of(robot)),
            Happening::Event(Event::Advance(robot, edge)) => {
                let to = part_way(&real[robot].at, real.stop(robot), edge.parts[robot]);
                Step::Advance(Advance { robot: RobotNumber::of(robot), to })
            }
        };
        Ok(Taken { steps: vec![step], probability: Number::ONE })
    }

    fn example(&self, key: &[u64]) -> Moment {
        self.moment(&State::unpack(if key[0] == DEAD_END { 0 } else { key[0] }))
    }
}
