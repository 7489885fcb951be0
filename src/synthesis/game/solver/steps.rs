//! The three parts of a step: the adversary's action, the coins, and the algorithm's reply.

use fxhash::FxHashSet;
use smallvec::SmallVec;

use super::game::{Adversary, Game};
use super::rules::Motions;
use super::state::{Placed, Robots, State, count_activations, crash, members};
use crate::budget::{Halt, Work, charge_or_unwind};
use crate::evidence::game::Motion;
use crate::keyword::Keyword;
use crate::model::{Fairness, MAX_ROBOTS, RobotSet, Role};

/// What the adversary does. Robots are numbered in the state's order.
#[derive(Clone)]
pub(super) struct Action {
    pub crashed: Option<usize>,
    pub active: RobotSet,
    /// The robots with their new counters, and the Byzantine ones at their new places.
    pub robots: Robots,
    pub ends_epoch: bool,
}

/// What is left to the algorithm: each of the `moving` groups goes to a `joinable` tower, to
/// another group or to a new point.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub moving: State,
    joinable: State,
    out_of_reach: State,
}

type Visit<'a, T> = &'a mut dyn FnMut(T) -> Result<(), Halt>;
type VisitAction<'a> = &'a mut dyn FnMut(&Action) -> Result<(), Halt>;

impl Adversary {
    pub fn begin_epoch(&self, robots: &mut [Placed]) {
        for Placed { robot, .. } in robots {
            robot.set_owed(match self.fairness {
                Fairness::Free => false,
                Fairness::SomeCorrectRobot => robot.role() == Role::Correct,
                Fairness::EveryLiveRobot => robot.is_live(),
            });
        }
    }

    /// Every action up to symmetry, always in the same order: the plainest first.
    pub fn each_action(&self, game: &Game<'_>, state: &State, visit: VisitAction<'_>) -> Result<(), Halt> {
        let (before, is_goal) = (state.robots(), game.is_goal(state));
        let with = |role| (0..before.len()).filter(|&index| before[index].robot.role() == role).collect::<RobotSet>();
        let (correct, byzantine) = (with(Role::Correct), with(Role::Byzantine));
        for active in self.active_sets(game, &before, correct | byzantine) {
            let mut robots = before.clone();
            if let Some(bounds) = self.bounds {
                let bound = |role| if role == Role::Byzantine { bounds.byzantine } else { bounds.correct };
                if !count_activations(&mut robots, active, bound) {
                    continue;
                }
            }
            let one_is_enough = self.fairness == Fairness::SomeCorrectRobot && active.meets(correct);
            (if one_is_enough { correct } else { active }).iter().for_each(|index| robots[index].robot.set_owed(false));
            // An epoch ends only away from the goal, so endless epochs also refute stabilization.
            let ends_epoch = !is_goal && !members(&robots).any(|robot| robot.is_owed());
            if ends_epoch {
                self.begin_epoch(&mut robots);
            }
            let mut jumpers: SmallVec<[usize; MAX_ROBOTS]> = (active & byzantine).iter().collect();
            jumpers.sort_by_key(|&index| robots[index].robot);
            each_jump(&mut Action { crashed: None, active, robots, ends_epoch }, &jumpers, 0, state.valence(), visit)?;
        }
        let may_crash = with(Role::Crashed).len() < game.model.crashes;
        for index in correct.iter().filter(|&index| may_crash && is_first_of_its_kind(&before, RobotSet::only(index))) {
            let mut robots = before.clone();
            crash(&mut robots, index);
            visit(&Action { crashed: Some(index), active: RobotSet::EMPTY, robots, ends_epoch: false })?;
        }
        Ok(())
    }

    fn active_sets(&self, game: &Game<'_>, robots: &[Placed], live: RobotSet) -> Vec<RobotSet> {
        if game.model.scheduler.is_synchronous() {
            return vec![live];
        }
        let mut sets: Vec<RobotSet> = if self.is_centralized {
            live.iter().map(RobotSet::only).collect()
        } else {
            (1..=live.0).map(RobotSet).filter(|set| set.is_subset(live)).collect()
        };
        charge_or_unwind(Work::items(sets.len()) * 4);
        sets.retain(|&set| is_first_of_its_kind(robots, set));
        // Those who have waited longest come first, which keeps the counters of a strategy low.
        sets.sort_by_key(|set| (set.len(), set.iter().map(|index| robots[index].robot.cohort()).sum::<u32>()));
        sets
    }
}

/// Whether the set prefers earlier robots among equal ones, and earlier towers among equal ones.
fn is_first_of_its_kind(robots: &[Placed], set: RobotSet) -> bool {
    let (mut first, mut previous): (usize, (&[Placed], u32)) = (0, (&[], 0));
    for tower in robots.chunk_by(|a, b| a.place == b.place) {
        let chosen = u32::from(set.0) >> first & ((1 << tower.len()) - 1);
        if chosen > previous.1 && members(tower).eq(members(previous.0)) {
            return false;
        }
        (first, previous) = (first + tower.len(), (tower, chosen));
    }
    set.iter().all(|index| index == 0 || robots[index] != robots[index - 1] || set.contains(index - 1))
}

/// Sends each jumper to a place from `least` on. `unused` is the next new point.
fn each_jump(
    action: &mut Action,
    jumpers: &[usize],
    least: u8,
    unused: u8,
    visit: VisitAction<'_>,
) -> Result<(), Halt> {
    let Some((&jumper, rest)) = jumpers.split_first() else { return visit(action) };
    let next_is_twin = rest.first().is_some_and(|&next| action.robots[next].robot == action.robots[jumper].robot);
    for place in least..=unused {
        action.robots[jumper].place = place;
        each_jump(action, rest, if next_is_twin { place } else { 0 }, unused.max(place + 1), visit)?;
    }
    Ok(())
}

impl Action {
    /// Every way in which some rules move the robots, with the motions made in each of two towers.
    pub fn each_draw(
        &self,
        game: &Game<'_>,
        valence: u8,
        visit: Visit<'_, ([Motions; 2], Choice)>,
    ) -> Result<(), Halt> {
        let (mut movers, mut resting) = (Robots::new(), Robots::new());
        for (index, &placed) in self.robots.iter().enumerate() {
            let decides = valence > 1 && self.active.contains(index) && placed.robot.role() == Role::Correct;
            if decides { &mut movers } else { &mut resting }.push(placed);
        }
        movers.sort_unstable();
        let groups: SmallVec<[&[Placed]; MAX_ROBOTS]> =
            movers.chunk_by(|a, b| !game.has_coins && a.place == b.place).collect();
        if valence == 2 {
            return Draw { resting, moving: Robots::new(), motions: Default::default() }.extend(&groups, 0, visit);
        }
        let apart = groups.iter().zip(0..).flat_map(|(group, place)| moved(group, place));
        let choice = Choice {
            moving: State::of(apart),
            joinable: State::of(resting.iter().copied().filter(|placed| placed.place < valence)),
            out_of_reach: State::of(resting.iter().copied().filter(|placed| placed.place >= valence)),
        };
        visit((Default::default(), choice))
    }
}

fn moved(group: &[Placed], place: u8) -> impl Iterator<Item = Placed> {
    members(group).map(move |robot| Placed { place, robot })
}

/// The motions so far of robots that see two locations.
#[derive(Clone)]
struct Draw {
    resting: Robots,
    moving: Robots,
    motions: [Motions; 2],
}

impl Draw {
    fn extend(self, groups: &[&[Placed]], least: usize, visit: Visit<'_, ([Motions; 2], Choice)>) -> Result<(), Halt> {
        let Some((&group, rest)) = groups.split_first() else {
            let (moving, out_of_reach) = (State::of(self.moving), State::of(self.resting));
            return visit((self.motions, Choice { moving, joinable: State::default(), out_of_reach }));
        };
        let own = group[0].place;
        for (index, &motion) in Motion::ALL.iter().enumerate().skip(least) {
            let mut draw = self.clone();
            draw.motions[usize::from(own)] = draw.motions[usize::from(own)].with(motion);
            match motion {
                Motion::Stay => draw.resting.extend(moved(group, own)),
                Motion::Other => draw.resting.extend(moved(group, 1 - own)),
                Motion::Elsewhere => draw.moving.extend(moved(group, rest.len() as u8)),
            }
            draw.extend(rest, if rest.first() == Some(&group) { index } else { 0 }, visit)?;
        }
        Ok(())
    }
}

impl Choice {
    /// The states that the algorithm can pick. `tick` is told of the size of each partial list.
    pub fn replies(&self, tick: Visit<'_, usize>) -> Result<Vec<State>, Halt> {
        let mut partial = vec![self.joinable.clone()];
        for group in self.moving.robots().chunk_by(|a, b| a.place == b.place) {
            let (mut next, mut seen) = (Vec::new(), FxHashSet::default());
            for state in &partial {
                for place in 0..=state.valence() {
                    let joined = State::of(state.placed_from(0).chain(moved(group, place)));
                    // Repeats cost little while there is one list, and the caller drops them.
                    if partial.len() == 1 || seen.insert(joined.clone()) {
                        next.push(joined);
                    }
                }
                tick(next.len())?;
            }
            partial = next;
        }
        if self.out_of_reach.valence() > 0 {
            for state in &mut partial {
                *state = State::of(state.placed_from(0).chain(self.out_of_reach.placed_from(state.valence())));
            }
        }
        Ok(partial)
    }
}
