//! Rules for the views of two locations, in words.

use crate::evidence::game::{Motion, Premise};
use crate::keyword::Keyword;
use crate::model::{MAX_ROBOTS, Multiplicity};
use crate::problem::{Class, Problem};
use crate::text::{joined, listed};

const NUMBERS: [&str; MAX_ROBOTS] = [
    "no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
    "thirteen", "fourteen", "fifteen",
];

/// Such as `a robot in a tower of two goes to the loner`.
pub(super) fn sentence(problem: &Problem, premise: &Premise) -> String {
    let multiplicity = problem.model.sensing.multiplicity;
    let is_exact = matches!(multiplicity, Multiplicity::Strong | Multiplicity::LocalStrong);
    let tower = |count: usize| if is_exact { format!("tower of {}", NUMBERS[count]) } else { "tower".into() };
    let robot = if premise.own == 1 { "a loner".into() } else { format!("a robot in a {}", tower(premise.own)) };
    let (subject, target) = match (multiplicity, premise.other) {
        (Multiplicity::None, _) => ("a robot that sees two locations".into(), "the other one".into()),
        (Multiplicity::LocalWeak | Multiplicity::LocalStrong, _) => {
            (format!("{robot} that sees two locations"), "the other one".into())
        }
        (_, 1) if premise.own == 1 => ("a robot".into(), "the other one".into()),
        (_, 1) => (format!("{robot} facing a loner"), "the loner".into()),
        (_, other) if other == premise.own => (format!("{robot} facing another"), "the other tower".into()),
        (_, other) => (format!("{robot} facing a {}", tower(other)), String::from("that tower")),
    };
    let has_coins = problem.subject.class() == Some(Class::Randomized);
    format!("{subject} {}", predicate(&premise.rules, &target, has_coins))
}

fn predicate(rules: &[Vec<Motion>], target: &str, has_coins: bool) -> String {
    let does = |motions: &[Motion], conjunction: &str| {
        let verb = |motion: &Motion| match motion {
            Motion::Stay => "stays".into(),
            Motion::Other => format!("goes to {target}"),
            Motion::Elsewhere => "goes elsewhere".into(),
        };
        listed(motions.iter().map(verb), conjunction)
    };
    let sometimes = |motions: &[Motion], conjunction: &str| format!("sometimes {}", does(motions, conjunction));
    let those = |is_wanted: &dyn Fn(&Motion) -> bool| Motion::ALL.iter().copied().filter(is_wanted).collect::<Vec<_>>();
    let possible = those(&|motion| rules.iter().any(|rule| rule.contains(motion)));
    if !has_coins {
        return does(&possible, "or");
    }
    let exactly = |rule: &Vec<Motion>| match rule.len() {
        1 => format!("always {}", does(rule, "or")),
        _ => format!("at random {}", does(rule, "or")),
    };
    if let [rule] = rules {
        return exactly(rule);
    }
    // The rules within `possible` that have all of some motions, or one of some, can be named at once.
    let certain = those(&|motion| rules.iter().all(|rule| rule.contains(motion)));
    let enough = those(&|motion| rules.contains(&vec![*motion]));
    let never = those(&|motion| !possible.contains(motion));
    let with_one_of_enough = (1 << possible.len()) - (1 << (possible.len() - enough.len()));
    let has_enough = |rule: &Vec<Motion>| rule.iter().any(|motion| enough.contains(motion));
    let positive = if enough == possible && rules.len() == with_one_of_enough {
        None
    } else if !certain.is_empty() && rules.len() == 1 << (possible.len() - certain.len()) {
        Some(joined(certain.iter().map(|&motion| sometimes(&[motion], "")), " and "))
    } else if rules.iter().all(has_enough) && rules.len() == with_one_of_enough {
        Some(sometimes(&enough, "or"))
    } else {
        return format!("either {}", joined(rules.iter().map(exactly), ", or "));
    };
    let parts: Vec<String> =
        positive.into_iter().chain((!never.is_empty()).then(|| format!("never {}", does(&never, "or")))).collect();
    if parts.is_empty() { "does anything".into() } else { parts.join(" but ") }
}

/// All of a case's premises, as one clause.
pub(super) fn condition(problem: &Problem, premises: &[Premise]) -> String {
    joined(premises.iter().map(|premise| sentence(problem, premise)), ", and ")
}
