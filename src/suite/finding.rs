//! How much a run shows. Every sign and word for a verdict in the results comes from here.

use crate::answer::Answer;
use crate::budget::Limit;
use crate::check::off_the_grid;
use crate::model::Property;
use crate::problem::{Outcome, Problem, Verdict};
use crate::render::Sign;
use crate::render::table::caveats_of_holds;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    NoAlgorithm,
    Proved,
    /// A proof of closure or of step properties, which robots that never move can have too.
    StepsProved,
    OnGrid,
    /// A `holds` that is vacuous, or has a script's caveat.
    WithCaveat,
    NothingFound,
    Refuted,
    NoneInClass,
    Open,
    Undecided,
}

impl Finding {
    pub fn of(answer: &Answer) -> Self {
        let problem = answer.problem();
        let works = if problem.model.in_plane { Self::of_proof(problem) } else { Self::OnGrid };
        match answer {
            Answer::Synthesis(synthesis) => match synthesis.outcome {
                Outcome::Found => works,
                Outcome::Impossible if problem.subject.is_every_algorithm() => Self::NoAlgorithm,
                Outcome::Impossible => Self::NoneInClass,
                Outcome::Open => Self::Open,
                Outcome::Inconclusive => Self::Undecided,
            },
            Answer::Check(report) => {
                let each = report.results.iter().map(|result| match result.verdict {
                    Verdict::Violated => Self::Refuted,
                    Verdict::Holds if off_the_grid(result).is_some() => Self::Refuted,
                    Verdict::Holds if result.is_vacuous() || caveats_of_holds(result).next().is_some() => {
                        Self::WithCaveat
                    }
                    Verdict::Holds if result.plane.as_ref().is_some_and(|plane| plane.verdict == Verdict::Holds) => {
                        Self::of_proof(problem)
                    }
                    Verdict::Holds => works,
                    _ if result.effort.has_unconfirmed || result.limit == Some(Limit::Interrupted) => Self::Undecided,
                    _ if problem.model.in_plane => Self::NothingFound,
                    _ => Self::Undecided,
                });
                let each: Vec<Self> = each.collect();
                if each.contains(&Self::Refuted) {
                    Self::Refuted
                } else {
                    each.into_iter().max().unwrap_or(Self::Undecided)
                }
            }
        }
    }

    /// What a proof of all the problem's properties shows.
    pub fn of_proof(problem: &Problem) -> Self {
        if problem.model.has_given_start() {
            Self::OnGrid
        } else if problem.properties.iter().any(Property::is_liveness) {
            Self::Proved
        } else {
            Self::StepsProved
        }
    }

    pub fn says_it_works(self) -> bool {
        matches!(self, Self::Proved | Self::StepsProved | Self::OnGrid | Self::WithCaveat)
    }

    pub fn says_it_fails(self) -> bool {
        matches!(self, Self::NoAlgorithm | Self::Refuted | Self::NoneInClass)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::NoAlgorithm => "⛔",
            Self::Proved => "✔",
            Self::StepsProved => "+",
            Self::OnGrid => "○",
            Self::WithCaveat => "!",
            Self::NothingFound => "◌",
            Self::Refuted => "✕",
            Self::NoneInClass => "▽",
            Self::Open => "?",
            Self::Undecided => "…",
        }
    }

    pub fn sign(self) -> Sign {
        match self {
            Self::NoAlgorithm => Sign::NoEntry,
            Self::Proved => Sign::Tick,
            Self::StepsProved => Sign::Letter('+'),
            Self::OnGrid => Sign::Ring,
            Self::NothingFound => Sign::DashedRing,
            Self::Refuted => Sign::Cross,
            Self::NoneInClass => Sign::Triangle,
            Self::WithCaveat => Sign::Letter('!'),
            Self::Open => Sign::Letter('?'),
            Self::Undecided => Sign::Letter('…'),
        }
    }

    /// The result in a few words, and those that must not be parted from it.
    pub fn verdict(self, problem: &Problem) -> (&'static str, &'static str) {
        let is_about_gathering = problem.properties.iter().any(Property::is_liveness);
        match self {
            Self::NoAlgorithm => ("Impossible", " if frames can change"),
            Self::Proved => ("Works", ", proved for the plane"),
            Self::StepsProved => ("Holds", ", proved for the plane"),
            Self::OnGrid if problem.model.has_given_start() => ("Holds from one start", ", which is no proof"),
            Self::OnGrid if is_about_gathering => ("Works on a grid", ", which is no proof"),
            Self::OnGrid => ("Holds on a grid", ", which is no proof"),
            Self::WithCaveat => ("No proof", ": it holds vacuously or with a caveat"),
            Self::NothingFound => ("Undecided", ": no proof, and no counterexample found"),
            Self::Refuted => ("One algorithm fails", ""),
            Self::NoneInClass => ("None in a restricted class", ", which says nothing of other algorithms"),
            Self::Open => ("Left open", " by the game"),
            Self::Undecided => ("Undecided", ": stopped at a limit"),
        }
    }

    /// A few words, to stand beside the symbol.
    pub fn words(self) -> &'static str {
        match self {
            Self::NoAlgorithm => "impossible if frames can change, proved for the plane",
            Self::Proved => "works, proved for the plane",
            Self::StepsProved => "a property of steps, proved for the plane",
            Self::OnGrid => "holds on this grid or start only",
            Self::WithCaveat => "holds vacuously or with a caveat",
            Self::NothingFound => "nothing found in these families",
            Self::Refuted => "one algorithm fails",
            Self::NoneInClass => "none in a restricted class only",
            Self::Open => "left open by the game",
            Self::Undecided => "stopped at a limit",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::NoAlgorithm => {
                "A theorem about every deterministic or every randomized algorithm without lights, for that number of \
                 robots, if a robot's frame can change between activations. It says nothing of fixed frames. \
                 `gathercheck replay` verifies the certificate and prints the proof."
            }
            Self::Proved => {
                "A theorem about one algorithm, for that number of robots and that kind of move, against the continuous \
                 adversary. If the problem has a grid, `--grid plane` repeats the proof."
            }
            Self::StepsProved => {
                "A theorem that one algorithm keeps closure or a step property, for that number of robots and that kind \
                 of move. It does not say that the robots gather."
            }
            Self::OnGrid => {
                "A complete search of one instance: a grid, or one start. It is evidence about the rest of the plane, \
                 not a proof. A table that was found need not work off its grid."
            }
            Self::WithCaveat => {
                "It covers less than it seems to: the property never came into play, or the script does something \
                 that the search does not cover. Count it as no proof."
            }
            Self::NothingFound => {
                "The search for a counterexample in the plane tried some families of starts, and no proof applied. \
                 This shows nothing about the rest."
            }
            Self::Refuted => {
                "A replayed counterexample, which is a real execution in the plane. It says nothing of other algorithms."
            }
            Self::NoneInClass => {
                "A certificate for that class alone, whose robots have no fixed frame to go by. It is no evidence for a \
                 claim about all algorithms: the class `locations` also fails in settings where an algorithm exists."
            }
            Self::Open => "Some rules survive the game for every algorithm. This proves nothing either way.",
            Self::Undecided => "The search reached a limit before a verdict. This shows nothing about the rest.",
        }
    }

    /// Such as `○ holds on this grid or start only`.
    pub fn told(self) -> String {
        format!("{}&nbsp;{}", self.symbol(), self.words())
    }
}
