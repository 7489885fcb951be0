//! How much a result shows: the words beside it in a cell or a line, and the legend that explains them.

use super::{Ground, Reservation};
use crate::check::PropertyResult;
use crate::keyword::Keyword;
use crate::problem::{Class, Outcome, Problem, Verdict};

#[derive(Clone, Debug)]
pub(crate) enum Standing {
    /// `holds`, `found`, or a number that rests on such results.
    Positive(Support),
    /// Any other result, which has only its gloss to it.
    Other(Gloss),
}

/// What a positive result rests on, and what weakens it.
#[derive(Clone, Debug)]
pub(crate) struct Support {
    ground: Ground,
    fails_in_the_plane: bool,
    /// Beside a least failing bound, the lower one at which it does so.
    failing_bound: Option<u8>,
    reservations: Vec<Reservation>,
}

/// The parts of a legend, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gloss {
    Tested,
    FailsInThePlane,
    Proved,
    Reservation(Reservation),
    Violated,
    NoAlgorithm,
    NoneInClass,
    Open,
    Inconclusive,
    /// Saved by a release that could get this kind of result wrong.
    Unconfirmed,
}

impl Standing {
    pub fn of_result(problem: &Problem, result: &PropertyResult) -> Self {
        Self::of_word(result.verdict.word(), Ground::of(problem), None)
            .with_reservations(Reservation::of_result(&problem.model, result))
            .after_look(result.plane.as_ref().map(|plane| plane.verdict), None)
    }

    /// Of a verdict, an outcome, a count or a worst case, as tables spell it.
    pub fn of_word(word: &str, ground: Ground, class: Option<Class>) -> Self {
        match (Verdict::from_word(word), Outcome::from_word(word)) {
            (Some(Verdict::Violated), _) => Self::Other(Gloss::Violated),
            (Some(Verdict::Inconclusive), _) => Self::Other(Gloss::Inconclusive),
            (_, Some(Outcome::Open)) => Self::Other(Gloss::Open),
            (_, Some(Outcome::Impossible)) => Self::negative(class),
            _ => Self::Positive(Support {
                ground,
                fails_in_the_plane: false,
                failing_bound: None,
                reservations: Vec::new(),
            }),
        }
    }

    /// Of a least failing bound, which also says that the lower bounds do not fail.
    pub fn of_threshold(text: &str, ground: Ground, class: Option<Class>) -> Self {
        let is_game = class.is_some_and(Class::is_every_algorithm);
        match text.parse::<u8>() {
            Ok(bound) if bound == 1 || is_game => Self::negative(class),
            _ => Self::of_word(text.split(' ').next().unwrap_or_default(), ground, class),
        }
    }

    fn negative(class: Option<Class>) -> Self {
        match class {
            None => Self::Other(Gloss::Violated),
            Some(class) if class.is_every_algorithm() => Self::Other(Gloss::NoAlgorithm),
            Some(_) => Self::Other(Gloss::NoneInClass),
        }
    }

    pub fn with_reservations(self, reservations: Vec<Reservation>) -> Self {
        match self {
            Self::Positive(support) => Self::Positive(Support { reservations, ..support }),
            other => other,
        }
    }

    /// With the verdict for the plane, if there is one. Beside a least failing bound, `bound` is the one that it is for.
    pub fn after_look(mut self, verdict: Option<Verdict>, bound: Option<u8>) -> Self {
        match (&mut self, verdict) {
            (Self::Positive(support), Some(Verdict::Holds)) => {
                support.ground = Ground::Plane;
                support.reservations.retain(|reservation| !reservation.is_of_the_grid());
            }
            (Self::Positive(support), Some(Verdict::Violated)) => {
                support.fails_in_the_plane = true;
                support.failing_bound = bound;
            }
            _ => {}
        }
        self
    }

    /// The value with the words that must not be parted from it.
    pub fn label(&self, value: &str) -> String {
        match self {
            Self::Positive(support) => support.label(value),
            Self::Other(Gloss::NoAlgorithm) => format!("{value}, if frames can change"),
            Self::Other(Gloss::NoneInClass) => format!("{value}, for this class only"),
            Self::Other(Gloss::Unconfirmed) => format!("{value}, unconfirmed"),
            Self::Other(_) => value.into(),
        }
    }

    /// For CSV: what the value is true of. It is empty where nothing was shown.
    pub fn scope(&self) -> &'static str {
        match self {
            Self::Positive(support) => Ground::scope_word(support.ground.is_proof()),
            Self::Other(Gloss::Violated | Gloss::NoAlgorithm | Gloss::NoneInClass) => Ground::scope_word(true),
            Self::Other(Gloss::Unconfirmed) => "unconfirmed",
            Self::Other(_) => "",
        }
    }

    pub fn glosses(&self) -> Vec<Gloss> {
        let (main, reservations) = match self {
            Self::Other(gloss) => return vec![*gloss],
            Self::Positive(support) if support.fails_in_the_plane => (Gloss::FailsInThePlane, &support.reservations),
            Self::Positive(support) if support.ground.is_proof() => (Gloss::Proved, &support.reservations),
            Self::Positive(support) => (Gloss::Tested, &support.reservations),
        };
        std::iter::once(main).chain(reservations.iter().copied().map(Gloss::Reservation)).collect()
    }
}

impl Support {
    fn label(&self, value: &str) -> String {
        let vacuously = if self.reservations.contains(&Reservation::Vacuous) { " vacuously" } else { "" };
        let others = self.reservations.iter().filter(|&&reservation| reservation != Reservation::Vacuous);
        let others: String = others.map(|reservation| format!(", {}", reservation.summary())).collect();
        match &self.ground {
            Ground::Instance(instance) if self.fails_in_the_plane => {
                let at_bound = self.failing_bound.map(|bound| format!(" at bound {bound}")).unwrap_or_default();
                format!("{value}{vacuously} on {instance}{others}, but violated in the plane{at_bound}")
            }
            ground => format!("{value}{vacuously}, {ground}{others}"),
        }
    }
}

impl Gloss {
    /// Plain text, for every format.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Tested => {
                "Tested: a test, not a proof. It covers every schedule, but only the starts and stops of that grid."
            }
            Self::FailsInThePlane => {
                "Violated in the plane: the grid is only a test, and a replayed counterexample off it refutes the algorithm."
            }
            Self::Proved => "Proved for the plane: a theorem for that number of robots.",
            Self::Reservation(reservation) => reservation.sentence(),
            Self::Violated => "A violation is a replayed counterexample: a real execution in the plane.",
            Self::NoAlgorithm => {
                "If frames can change: a theorem about every algorithm without lights, for that number of robots, if \
                 a robot's frame can change between activations."
            }
            Self::NoneInClass => {
                "For this class only: a theorem about algorithms of that class, whose robots have no fixed frame to \
                 go by. Others may work."
            }
            Self::Open => "Open: the game for every algorithm proves nothing either way.",
            Self::Inconclusive => "Inconclusive: the search ended without an answer, and shows nothing.",
            Self::Unconfirmed => {
                "Unconfirmed: saved by an earlier release, which could get this kind of result wrong. Run the sweep \
                 without --merge to compute it again."
            }
        }
    }
}
