//! Says why the algorithm works, from what its proof uses.

use itertools::Itertools;

use crate::certify::distances::Survey;
use crate::evidence::holds::{Entry, Gauge, SavedProof};
use crate::model::{Condition, LocationSet};
use crate::text::counted;

pub(super) fn sentences(survey: &Survey, proof: &SavedProof) -> String {
    let patterns = counted(proof.states.len(), "tower pattern");
    let bound = if proof.basis.without_counters { ", and covers every bound" } else { "" };
    let why = match survey.system.claim.safety() {
        Some(property) if matches!(property.0, Condition::Closure) => {
            "No step from a pattern at the goal leaves it.".into()
        }
        Some(_) => "No step between them can break it.".into(),
        None => why_it_ends(survey, &proof.states),
    };
    format!("The proof is a complete search of {patterns}{bound}. {why}")
}

fn why_it_ends(survey: &Survey, entries: &[Entry]) -> String {
    let with_gauge =
        entries.iter().flat_map(|entry| entry.stages.iter().filter_map(move |stage| Some((entry, stage.gauge?))));
    let mut reasons: Vec<&str> =
        with_gauge.filter_map(|(entry, gauge)| reason_of(entry, gauge)).sorted().dedup().collect();
    let follows_pair = |entry: &Entry| entry.pairs.iter().any(|pair| pair.towers.is_some());
    let has_coins = |entry: usize| survey.steps[entry].actions.iter().any(|action| action.outcomes.len() > 1);
    let following = entries.iter().positions(follows_pair).collect_vec();
    match following.iter().any(|&entry| has_coins(entry)) {
        _ if following.is_empty() => {}
        true => reasons.push("a run of lucky coins, which can always come, brings two robots nearer until they meet"),
        false => reasons.push("two robots keep coming nearer, and only hand over to two that are no farther apart"),
    }
    if reasons.is_empty() {
        let surely = if (0..entries.len()).any(has_coins) { ", with probability 1" } else { "" };
        return format!(
            "It works because a fair execution leaves every loop of patterns that is off the goal{surely}."
        );
    }
    format!("It works because no loop of patterns can last: {}.", reasons.join("; "))
}

fn reason_of(entry: &Entry, gauge: Gauge) -> Option<&'static str> {
    let heights = entry.state.robots.iter().map(|robot| usize::from(robot.at)).counts();
    let highest = heights.values().copied().max().filter(|&highest| highest > 1);
    let castles: LocationSet = heights.keys().copied().filter(|place| Some(heights[place]) == highest).collect();
    Some(match gauge {
        Gauge::Nearness(places) if places == castles => {
            "a cut move lowers the distance from a robot to its nearest castle"
        }
        Gauge::Nearness(_) => {
            "a cut move lowers the distance from a robot to the nearest of the towers that robots head for"
        }
        Gauge::Blocked(_) => "a whole side move leaves one more robot with a clear way",
        Gauge::Diameter => "all robots head for one point, so a step with a cut move lowers the largest distance",
        Gauge::Spread => "a cut move lowers the sum of the squared distances to the barycenter",
        Gauge::Innermost(_) => "the robot nearest to the target has a clear way",
        Gauge::Radius => return None,
    })
}
