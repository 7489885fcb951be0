//! Says why the algorithm works, from what its proof uses.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::certify::distances::Survey;
use crate::evidence::holds::{Action, Entry, Gauge, Outcome, SavedProof, StepList};
use crate::methods::Effort;
use crate::methods::towers::{NO_FAIR_LOOP, complete_search};
use crate::model::{Condition, LocationSet};

pub(super) fn sentences(survey: &Survey, proof: &SavedProof, effort: Effort) -> String {
    let why = match survey.system.claim.safety() {
        Some(property) if matches!(property.0, Condition::Closure) => {
            "No step from a pattern at the goal leaves it.".into()
        }
        Some(_) => "No step between them can break it.".into(),
        None => why_it_ends(survey, &proof.states),
    };
    format!("{} {why}", complete_search(effort)).trim_end().into()
}

fn why_it_ends(survey: &Survey, entries: &[Entry]) -> String {
    let has_coins = |state: usize| survey.steps[state].actions.iter().any(leaves_moves_to_coins);
    let follows_pair = |entry: &Entry| entry.pairs.iter().any(|pair| pair.towers.is_some());
    let following = entries.iter().positions(follows_pair).collect_vec();
    let of_pairs = match following.iter().any(|&state| has_coins(state)) {
        _ if following.is_empty() => None,
        true => Some("lucky coins, which come sooner or later, keep bringing two robots nearer"),
        false => Some("two robots keep coming nearer, handing over only to two that are no farther apart"),
    };
    let of_gauges = entries.iter().flat_map(|entry| &entry.stages).filter_map(|stage| reason_of(stage.gauge?));
    let reasons = nearness(entries).into_iter().chain(of_gauges.sorted().dedup()).chain(of_pairs).collect_vec();
    let is_reached_at_once = |steps: &StepList| {
        let activations = steps.actions.iter().filter(|action| !action.served.is_empty());
        let mut successors = activations.flat_map(|action| &action.outcomes).flat_map(|outcome| &outcome.successors);
        successors.all(|next| survey.steps[next.state as usize].is_goal)
    };
    let why = match () {
        () if survey.steps.iter().all(|steps| steps.is_goal) => return String::new(),
        () if survey.steps.iter().all(is_reached_at_once) => {
            return "It works because one activation reaches the goal.".into();
        }
        () if reasons.is_empty() => NO_FAIR_LOOP.into(),
        () => format!("It works because in each loop of patterns that could last, {}.", reasons.join("; or ")),
    };
    if survey.steps.iter().any(StepList::has_coins) { format!("{why} That is with probability 1.") } else { why }
}

/// A coin may also pick only a colour.
fn leaves_moves_to_coins(action: &Action) -> bool {
    let aims = |outcome: &Outcome| {
        let shifts = outcome.successors.iter().flat_map(|next| &next.shift);
        shifts.flat_map(|shift| shift.moves()).map(|leg| (leg.robot, leg.course.aim.clone())).collect::<BTreeSet<_>>()
    };
    action.outcomes.len() > 1 && !action.outcomes.iter().map(aims).all_equal()
}

fn nearness(entries: &[Entry]) -> Option<&'static str> {
    let is_to_castles = |entry: &Entry, places: LocationSet| {
        let heights = entry.state.robots.iter().map(|robot| usize::from(robot.at)).counts();
        let highest = heights.values().copied().max().filter(|&highest| highest > 1);
        places == heights.keys().copied().filter(|place| Some(heights[place]) == highest).collect()
    };
    let of_entry = |entry: &Entry| {
        let places = entry
            .stages
            .iter()
            .filter_map(|stage| if let Some(Gauge::Nearness(places)) = stage.gauge { Some(places) } else { None });
        places.map(|places| is_to_castles(entry, places)).collect_vec()
    };
    Some(match entries.iter().flat_map(of_entry).minmax().into_option()? {
        (true, _) => "each cut move lowers the distance from a robot to its nearest castle",
        (false, true) => "each cut move lowers the distance from a robot to its nearest castle or other target",
        (false, false) => "each cut move lowers the distance from a robot to its nearest target",
    })
}

fn reason_of(gauge: Gauge) -> Option<&'static str> {
    Some(match gauge {
        Gauge::Blocked(_) => "each whole side move leaves one more robot with a clear way",
        Gauge::Diameter => "all robots head for one point, which lowers the largest distance",
        Gauge::Spread => "each cut move lowers the sum of the squared distances to the barycenter",
        Gauge::Innermost(_) => "the robot that is nearest to a target has a clear way",
        Gauge::Nearness(_) | Gauge::Radius => return None,
    })
}
