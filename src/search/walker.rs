//! Lifts transitions between canonical states back to true coordinates and identities.

use super::expansion::{Branch, Choice, Expansion, Transition};
use super::explorer::Explorer;
use super::menu::Menu;
use super::starts::starts;
use super::store::Keys;
use super::{Budget, Halt};
use crate::error::Error;
use crate::geometry::{Order, Point, Rational};
use crate::model::{Configuration, Role};
use crate::trace::{Move, RobotNumber, Step};

/// A real configuration, and the stored state that stands for it.
#[derive(Clone)]
pub(super) struct Walker<'a> {
    explorer: &'a Explorer,
    budget: &'a Budget,
    pub configuration: Configuration,
    /// The robot in each slot of the state.
    pub robot_in: Order,
    state: u32,
}

/// A real step, and the probability that the coins fell as they did.
pub(super) struct Taken {
    pub step: Step,
    pub probability: Rational,
}

fn lost(what: &str) -> Halt {
    Error::internal(format!("cannot find {what} of a counterexample")).into()
}

impl<'a> Walker<'a> {
    /// Stands on a real start of the state `root`. Starts are not stored, so they are listed again.
    pub fn at_start(explorer: &'a Explorer, root: u32, budget: &'a Budget) -> Result<Self, Halt> {
        let (space, wanted) = (&explorer.space, explorer.state(root));
        let matching = |configuration: Configuration| {
            let mut keys = Keys::of_any_width();
            let form = space.rules.pack_start(configuration.clone(), &mut keys);
            let same_shape = keys.get(0) == space.shapes.key(wanted.shape);
            let (state, robot_in) =
                same_shape.then(|| space.rules.start_state(wanted.shape, &form.orders, form.run_starts))?;
            (state == wanted).then_some(Self { explorer, budget, configuration, robot_in, state: root })
        };
        let mut all = starts(&space.rules.model, space.rules.reductions);
        all.find_map(|start| matching(start.configuration(&space.rules.model))).ok_or_else(|| lost("the start"))
    }

    pub fn shuffle(&mut self, shuffle: Order) {
        self.robot_in = self.robot_in.then(shuffle, self.configuration.len());
    }

    pub fn step_to(&mut self, state: u32) -> Result<Taken, Halt> {
        let next = self.explorer.state(state);
        self.step(|expansion| choose(expansion, |_, taken| Ok(*taken.next == next)), state)
    }

    pub fn step_by_ordinal(&mut self, ordinal: u32, state: u32) -> Result<Taken, Halt> {
        self.step(|expansion| choose(expansion, |branch, _| Ok(branch.ordinal == ordinal)), state)
    }

    /// Takes a step that breaks the safety property. The walk ends there.
    pub fn offend(mut self) -> Result<Taken, Halt> {
        let budget = self.budget;
        self.step(
            |expansion| {
                expansion.with_offence_test(budget, |is_offence| choose(expansion, |_, taken| is_offence(taken)))
            },
            self.state,
        )
    }

    fn step(&mut self, select: impl FnOnce(&Expansion<'_>) -> Result<Choice, Halt>, next: u32) -> Result<Taken, Halt> {
        self.budget.check_time()?;
        let choice = self.explorer.expanding(self.state, self.budget, select)?;
        let taken = match choice.crash {
            Some(slot) => {
                Taken { step: Step::Crash(RobotNumber::of(self.robot_in.source(slot))), probability: Rational::ONE }
            }
            None => self.lift(&choice)?,
        };
        taken.step.apply(&mut self.configuration);
        self.shuffle(choice.order);
        self.state = next;
        Ok(taken)
    }

    fn lift(&self, choice: &Choice) -> Result<Taken, Halt> {
        let (model, shape) =
            (&self.explorer.space.rules.model, self.explorer.space.shape(self.explorer.state(self.state).shape));
        let slots = 0..model.robots;
        let mut in_slots: Configuration =
            slots.clone().map(|slot| self.configuration[self.robot_in.source(slot)].clone()).collect();
        slots.for_each(|slot| in_slots[slot].role = shape.configuration[slot].role);
        let placement =
            shape.placements(model, &in_slots).into_iter().find(|map| in_slots.transformed(map) == shape.configuration);
        let to_plane = placement.ok_or_else(|| lost("the coordinates"))?.inverse();

        let menu = Menu::new(&shape, model, self.budget)?;
        let (mut moves, mut probability) = (Vec::new(), Rational::ONE);
        for slot in choice.active.iter() {
            let ending = menu.ending(slot, choice.digits[slot]);
            let (target, chance) = aim(&menu, slot, choice).ok_or_else(|| lost("a target"))?;
            probability = probability * chance;
            moves.push(Move {
                robot: RobotNumber::of(self.robot_in.source(slot)),
                target: to_plane.apply(&target),
                stop: to_plane.apply(&ending.stop),
                color: model.has_lights().then_some(ending.color),
            });
        }
        moves.sort_by_key(|moved| moved.robot);
        Ok(Taken { step: Step::Activation(moves), probability })
    }
}

/// The target behind a robot's ending, one that it reaches if there is any, and the probability
/// of its coins.
fn aim(menu: &Menu<'_>, slot: usize, choice: &Choice) -> Option<(Point, Rational)> {
    let ending = menu.ending(slot, choice.digits[slot]);
    if menu.shape.configuration[slot].role == Role::Byzantine {
        return Some((ending.stop.clone(), Rational::ONE));
    }
    let (plan, toss) = choice.coins.map_or((0, 0), |coins| (coins.plans[slot], coins.tosses[slot]));
    let outcome = &menu.site_of(slot).decision.as_ref()?.lotteries[plan as usize][toss as usize];
    let possible =
        outcome.targets.iter().filter(|target| menu.endings_towards(slot, target).any(|other| other == *ending));
    Some((possible.min_by_key(|target| target.at != ending.stop)?.at.clone(), outcome.probability.clone()))
}

/// Why the walk through a state's transitions ends early.
enum Exit {
    Found,
    Halt(Halt),
}

impl From<Halt> for Exit {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// The first transition that passes `wanted`. Small active sets tend to come first.
fn choose(
    expansion: &Expansion<'_>,
    wanted: impl Fn(&Branch, &Transition<'_>) -> Result<bool, Halt>,
) -> Result<Choice, Halt> {
    let mut choice = None;
    let exit = expansion.for_each_branch(|branch, taken| {
        choice = wanted(branch, taken)?.then(|| expansion.choice(branch, taken));
        if choice.is_some() { Err(Exit::Found) } else { Ok(()) }
    });
    match exit {
        Err(Exit::Halt(halt)) => Err(halt),
        _ => choice.ok_or_else(|| lost("a step")),
    }
}
