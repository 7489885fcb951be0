//! What the runs of a claim show, as a few statements. Runs share a statement only if it is true of each of them.

use std::collections::{BTreeMap, BTreeSet};

use super::Run;
use super::finding::Finding;
use crate::check::Status;
use crate::keyword::Keyword;
use crate::model::{Goal, Initial, InitialColors, Model, Property, Starts};
use crate::problem::{Outcome, Subject};
use crate::text::{counted, listed};

pub(super) struct Statement {
    pub finding: Finding,
    pub verdict: (&'static str, &'static str),
    pub is_certified: bool,
    pub is_expected: bool,
    /// The numbers of robots, rising.
    pub sizes: Vec<usize>,
    /// Plain text, such as `rigid moves` and `up to 2 crashes`.
    pub conditions: Vec<String>,
}

/// What runs must have in common to share a statement, apart from their faults. It sorts the strongest first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    finding: Finding,
    is_rigid: bool,
    verdict: (&'static str, &'static str),
    is_certified: bool,
    is_expected: bool,
    conditions: Vec<String>,
}

impl Statement {
    /// It leaves out the runs that a proof among them covers.
    pub fn all_of(runs: &[&Run]) -> Vec<Self> {
        // The claim's own words give the setting that all its runs have.
        let is_shared = |part: &String| runs.iter().all(|run| setting(run).contains(part));
        let is_superseded = |run: &Run| runs.iter().any(|proof| covers(proof, run) && !covers(run, proof));
        let mut kinds: BTreeMap<Kind, Vec<&Model>> = BTreeMap::new();
        for run in runs.iter().filter(|run| !is_superseded(run)) {
            let own_setting = setting(run).into_iter().filter(|part| !is_shared(part));
            let kind = Kind {
                finding: run.finding(),
                is_rigid: run.is_rigid(),
                verdict: run.finding().verdict(run.answer.problem()),
                is_certified: is_certified(run),
                is_expected: run.status == Status::Success,
                conditions: own_setting.chain(restrictions(run)).collect(),
            };
            kinds.entry(kind).or_default().push(model(run));
        }
        let mut statements = Vec::new();
        for (Kind { finding, is_rigid, verdict, is_certified, is_expected, conditions }, models) in kinds {
            for (faults, sizes) in sizes_by_faults(&models) {
                let conditions = [moves(finding, is_rigid).into()].into_iter().chain(faults).chain(conditions.clone());
                let conditions = conditions.collect();
                statements.push(Self { finding, verdict, is_certified, is_expected, sizes, conditions });
            }
        }
        statements
    }
}

fn model(run: &Run) -> &Model {
    &run.answer.problem().model
}

/// An adversary that wins without cutting a move also wins where it may cut them.
pub(super) fn moves(finding: Finding, is_rigid: bool) -> &'static str {
    match (is_rigid, finding.says_it_fails()) {
        (true, true) => "even with rigid moves",
        (true, false) => "rigid moves only",
        (false, _) => "non-rigid moves",
    }
}

fn is_certified(run: &Run) -> bool {
    match run.finding() {
        // The game gives this answer only once the checker has verified its certificate.
        Finding::NoAlgorithm => true,
        Finding::Proved | Finding::StepsProved => {
            run.certified.is_some_and(|certified| certified.verified > 0 && certified.left_out == 0)
        }
        _ => false,
    }
}

/// Who the robots are and what they are asked for.
fn setting(run: &Run) -> Vec<String> {
    let model = model(run);
    let subject = match &run.answer.problem().subject {
        Subject::Class(class) => format!("class {class}"),
        Subject::Rendezvous(rules) => format!("rules {rules}"),
        subject => format!("algorithm {}", subject.name()),
    };
    let goal = match &model.goal {
        Goal::Close { epsilon } => format!("goal within {epsilon}"),
        // Without faults, the weak goal is the strong one.
        _ if model.goal_is_one_location() => "strong goal".into(),
        goal => format!("{} goal", goal.name()),
    };
    let mut parts = vec![
        subject,
        format!("{} scheduler", model.scheduler.kind),
        format!("multiplicity {}", model.sensing.multiplicity),
        format!("agreement {}", model.sensing.agreement),
        goal,
    ];
    parts.extend((model.crashes + model.byzantine == 0).then(|| "no faults".into()));
    parts.extend(
        model.has_lights().then(|| format!("{} lights in {} colours", model.sensing.lights, model.sensing.colors)),
    );
    parts
}

/// What can make a run narrower than its claim, so that it is said even if all runs share it.
fn restrictions(run: &Run) -> Vec<String> {
    let caveats = Some(run.reservation().trim().trim_matches(['(', ')']).to_owned()).filter(|words| !words.is_empty());
    bound(run).into_iter().chain(starts(model(run))).chain(properties(run)).chain(caveats).collect()
}

fn bound(run: &Run) -> Option<String> {
    let scheduler = model(run).scheduler;
    let bound = scheduler.bound.filter(|_| scheduler.kind.needs_bound())?;
    Some(match run.finding() {
        Finding::Open if run.is_threshold && run.result == Outcome::Open.word() => "every bound".into(),
        finding if finding.says_it_fails() => format!("bound {bound} or more"),
        _ => format!("bound {bound}"),
    })
}

fn starts(model: &Model) -> Vec<String> {
    let places = match model.starts {
        Starts::Class(Initial::Any) | Starts::Given { .. } => None,
        Starts::Class(initial) => Some(format!("{initial} starts")),
    };
    let colors = (model.initial_colors == InitialColors::Equal).then(|| "starts in one colour".into());
    places.into_iter().chain(colors).collect()
}

/// The property that fails, or those that were asked for if they fall short of gathering.
fn properties(run: &Run) -> Option<String> {
    if let Some(refutation) = run.refutation() {
        return Some(format!("{} is violated", refutation.counterexample.property));
    }
    let asked = &run.answer.problem().properties;
    let is_gathering = Property::OF_GATHERING.iter().all(|property| asked.contains(property));
    (!is_gathering).then(|| format!("{} only", listed(asked, "and")))
}

/// Whether `proof` is a theorem that implies what `other` found.
fn covers(proof: &Run, other: &Run) -> bool {
    let (strong, weak) = (model(proof), model(other));
    let asked = &proof.answer.problem().properties;
    let is_same_question = strong.robots == weak.robots
        && setting(proof) == setting(other)
        && (starts(strong).is_empty() || (starts(strong) == starts(weak) && !weak.has_given_start()))
        && other.answer.problem().properties.iter().all(|property| asked.contains(property));
    let has_stronger_adversary = strong.crashes >= weak.crashes
        && strong.byzantine == weak.byzantine
        && strong.scheduler.bound >= weak.scheduler.bound
        && (other.is_rigid() || !proof.is_rigid());
    proof.finding() == Finding::Proved
        && matches!(other.finding(), Finding::Proved | Finding::OnGrid)
        && other.status == Status::Success
        && is_same_question
        && has_stronger_adversary
}

/// The words for the faults, each with its numbers of robots, from the fewest robots on.
fn sizes_by_faults(models: &[&Model]) -> Vec<(Vec<String>, Vec<usize>)> {
    let spares_one = |model: &Model| model.crashes > 0 && model.crashes + 1 == model.robots;
    let sizes_that_spare_one = BTreeSet::from_iter(models.iter().filter(|it| spares_one(it)).map(|it| it.robots));
    let mut groups: BTreeMap<Vec<String>, BTreeSet<usize>> = BTreeMap::new();
    for model in models {
        let crashes = match model.crashes {
            0 => None,
            _ if spares_one(model) && sizes_that_spare_one.len() > 1 => Some("all but one may crash".into()),
            most => Some(format!("up to {}", counted(most, "crash"))),
        };
        let byzantine = (model.byzantine > 0).then(|| counted(model.byzantine, "Byzantine robot"));
        groups.entry(crashes.into_iter().chain(byzantine).collect()).or_default().insert(model.robots);
    }
    let mut groups: Vec<_> = groups.into_iter().map(|(faults, sizes)| (faults, Vec::from_iter(sizes))).collect();
    groups.sort_by_key(|(_, sizes)| sizes[0]);
    groups
}
