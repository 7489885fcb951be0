//! Certificates of the game on tower patterns, which show that no algorithm of a class works.
//!
//! The checker shares only the format in `certificate` with the solver.
//! `docs/arguments/every-algorithm.md` argues that a verified certificate is a theorem about the plane.

pub(crate) mod certificate;
pub(crate) mod checker;

pub(crate) use certificate::{Aim, Case, Motion, Premise};
pub(crate) use checker::{Company, Edge, Node, Play, VerifiedCase};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::geometry::Agreement;
use crate::model::{Condition, Goal, GoalKind, Role, SchedulerKind, Starts};
use crate::problem::Problem;

/// Cases that the checker has accepted: no algorithm of the class solves the problem.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub cases: Vec<VerifiedCase>,
}

impl Proof {
    pub fn verify(problem: &Problem, cases: &[Case], budget: &Budget) -> Result<Self> {
        refuse_unsupported(problem)?;
        match budget.enforce(|| checker::verify(problem, cases, budget)) {
            Ok(cases) => Ok(Self { cases }),
            Err(halt) => Err(Error::from(halt.into_limit()?).note("the certificate is neither confirmed nor rejected")),
        }
    }
}

/// Lists what the soundness argument covers, so that nothing new in the model slips into a proof.
pub(crate) fn refuse_unsupported(problem: &Problem) -> Result<()> {
    use SchedulerKind::*;
    const SCHEDULERS: [SchedulerKind; 8] =
        [Unfair, UnfairCentralized, Fair, FairCentralized, Bounded, BoundedCentralized, RoundRobin, FullySynchronous];
    let model = &problem.model;
    let refuse = |what: String, fix: &str| {
        Err(Error::new(format!("the class `{}` cannot be decided {what}", problem.subject.name())).fix(fix))
    };
    let asks = |name: &str| problem.properties.iter().any(|property| property.name() == name);
    if !SCHEDULERS.contains(&model.scheduler.kind) {
        return refuse(format!("under the {} scheduler", model.scheduler.kind), "use a semi-synchronous scheduler");
    }
    // With a shared axis, the two ends of a segment no longer see the same.
    if !matches!(model.sensing.agreement, Agreement::None | Agreement::Chirality) {
        let what =
            format!("with the agreement `{}`, since its proofs turn the robots' frames", model.sensing.agreement);
        return refuse(what, "use the agreement `none` or `chirality`");
    }
    if !matches!(model.goal, Goal::BuiltIn(GoalKind::Strong | GoalKind::Weak)) && !model.goal_is_one_location() {
        return refuse(format!("for the goal `{}`", model.goal.name()), "use the goal `weak` or `strong`");
    }
    if let Some(property) = problem
        .properties
        .iter()
        .find(|property| !matches!(property.0, Condition::Convergence | Condition::Closure | Condition::Stabilization))
    {
        return refuse(format!("for `{property}`"), "ask for convergence, closure or stabilization");
    }
    // Here alone, nothing shows that a robot which sees one location has to stay.
    let starts_faulty = matches!(&model.starts, Starts::Given { configuration, .. }
        if configuration.with_role(Role::Correct).len() < model.robots);
    let is_weak = matches!(model.goal, Goal::BuiltIn(GoalKind::Weak));
    if starts_faulty && model.byzantine > 0 && is_weak && asks("stabilization") && !asks("closure") {
        let what = "for weak stabilization without closure, with Byzantine robots and a `start` that marks faults";
        return refuse(what.into(), "ask for closure too, or let the adversary pick the faulty robots");
    }
    Ok(())
}
