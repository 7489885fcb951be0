//! The finite graph of placements. It knows nothing of colours, so all algorithms share it.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use fxhash::{FxHashMap, FxHashSet};

use super::order_types::OrderTypes;
use super::placement::{Change, DELTA, Geometry, Part, Phase, Placement};
use super::sample::Sample;
use crate::algorithms::Motion;
use crate::budget::{Work, charge_or_unwind};
use crate::geometry::Number;
use crate::model::{Model, Movement, Pauses, Starts};

/// A given start that is longer is taken to be this long by a sample, and of any length by the abstraction.
const MAX_CAP: i32 = 64 * DELTA;
/// Among asynchronous robots a sample rounds the cap down to this many binary digits.
const CAP_DIGITS: u32 = 4;

/// What an adversary can do on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Powers {
    /// The span of a sample of real placements, or `None` for the abstraction.
    span: Option<u8>,
    is_asynchronous: bool,
    pauses: bool,
    cuts: bool,
    cap: Option<i32>,
}

impl Powers {
    /// All that the model's adversary can do in the plane, and more.
    pub fn abstraction(model: &Model) -> Self {
        Self::of(model, None)
    }

    /// Parts of what the model's adversary can do, from the simplest on. On a grid they neither cut nor pause.
    pub fn samples(model: &Model) -> Vec<Self> {
        let full = |span: u8| {
            let powers = Self::of(model, Some(span));
            if model.in_plane { powers } else { Self { pauses: false, ..powers.without_cuts() } }
        };
        let plain = |span: u8| Self { pauses: false, ..full(span).without_cuts() };
        let mut samples = vec![plain(2), plain(4), full(4).without_cuts(), full(4), full(8), full(16)];
        // Whole semi-synchronous steps need no more than halves.
        samples.retain(|sample| sample.is_asynchronous || sample.cuts || sample.span == Some(2));
        samples.dedup();
        samples
    }

    fn of(model: &Model, span: Option<u8>) -> Self {
        let (is_asynchronous, pauses) = (model.scheduler.is_asynchronous(), model.pauses != Pauses::Nowhere);
        let rigid = Self { span, is_asynchronous, pauses, cuts: false, cap: None };
        let Movement::NonRigid { delta, .. } = &model.movement else { return rigid };
        let Starts::Given { configuration, .. } = &model.starts else { return Self { cuts: true, ..rigid } };
        let distance_squared = configuration[0].at.distance_squared(&configuration[1].at);
        let compared = |cap: &i32| {
            let length = delta * Number::new((*cap).into(), DELTA.into());
            (&length * &length).cmp(&distance_squared)
        };
        let cap = match span {
            Some(_) => (0..=MAX_CAP).take_while(|cap| compared(cap).is_le()).last(),
            None => (0..=MAX_CAP).find(|cap| compared(cap).is_ge()),
        };
        if cap.is_some_and(|cap| cap <= DELTA) { rigid } else { Self { cuts: true, cap, ..rigid } }
    }

    fn without_cuts(self) -> Self {
        Self { cuts: false, cap: None, ..self }
    }

    /// Whether it is small enough to try on very many tables.
    pub fn is_small(self) -> bool {
        self.span.is_some_and(|span| span <= 4)
    }

    pub fn is_plain(self) -> bool {
        !self.cuts && !self.pauses
    }

    pub fn is_sample(self) -> bool {
        self.span.is_some()
    }
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: u32,
    /// For each robot, how much of the way to its target it decides to go, or how much of the way to its stop it goes.
    pub parts: [Part; 2],
    pub leaves_segment: bool,
    pub widens_gap: bool,
}

pub struct Node {
    pub placement: Placement,
    /// By the motion of each robot, where one that does not look stays. Semi-synchronous robots also arrive.
    pub looks: [[Vec<Edge>; 3]; 3],
    pub advances: [Vec<Edge>; 2],
    /// Where each robot's crash leads, unless the phase has none.
    pub crashes: [Option<u32>; 2],
}

/// Nodes 0 and 1 are the starts: apart, and together.
pub struct Line {
    pub nodes: Vec<Node>,
}

impl Line {
    pub fn shared(powers: Powers) -> Arc<Self> {
        static BUILT: LazyLock<Mutex<FxHashMap<Powers, Arc<Line>>>> = LazyLock::new(Mutex::default);
        let build = || match powers.span {
            Some(span) => Builder::line(&Sample::new(span), powers),
            None => Builder::line(&OrderTypes, powers),
        };
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        // Given starts are too many to keep them all.
        built.retain(|known, _| known.cap.is_none() || powers.cap.is_none() || known.cap == powers.cap);
        built.entry(powers).or_insert_with(|| Arc::new(build())).clone()
    }
}

struct Builder<'a> {
    geometry: &'a dyn Geometry,
    powers: Powers,
    placements: Vec<Placement>,
    numbers: FxHashMap<Placement, u32>,
}

/// A placement on the way through a step, and the parts that the robots have decided on.
type Decided = (Placement, [Part; 2]);

impl<'a> Builder<'a> {
    fn line(geometry: &'a dyn Geometry, powers: Powers) -> Line {
        let mut builder = Self { geometry, powers, placements: Vec::new(), numbers: FxHashMap::default() };
        let phase = if powers.cuts { Phase::Opening } else { Phase::Complete };
        builder.number(geometry.start(false, phase, powers.cap));
        builder.number(geometry.start(true, Phase::Complete, None));
        let mut nodes = Vec::new();
        while let Some(&placement) = builder.placements.get(nodes.len()) {
            charge_or_unwind(Work::units(1 << 10));
            nodes.push(Node {
                placement,
                looks: Motion::ALL.map(|first| Motion::ALL.map(|second| builder.looks(placement, [first, second]))),
                advances: [0, 1].map(|robot| builder.advances(placement, robot)),
                crashes: [0, 1].map(|robot| builder.crash(placement, robot)),
            });
        }
        Line { nodes }
    }

    fn number(&mut self, mut placement: Placement) -> u32 {
        if let Some(cap) = placement.cap.as_mut().filter(|_| self.powers.is_sample() && self.powers.is_asynchronous) {
            let dropped = (i32::BITS - cap.leading_zeros()).saturating_sub(CAP_DIGITS);
            *cap = *cap >> dropped << dropped;
        }
        if placement.phase == Phase::Complete {
            placement.cap = None;
        }
        *self.numbers.entry(placement).or_insert_with(|| {
            self.placements.push(placement);
            self.placements.len() as u32 - 1
        })
    }

    fn looks(&mut self, before: Placement, motions: [Motion; 2]) -> Vec<Edge> {
        let movers = (0..2).filter(|&robot| motions[robot] != Motion::Stay);
        if movers.clone().any(|robot| before.is_moving(robot)) {
            return Vec::new();
        }
        let mut results: Vec<Decided> = vec![(before, [Part::WHOLE; 2])];
        for robot in movers.filter(|_| !before.is_together()) {
            let look = |(placement, mut parts): Decided| {
                self.geometry.looks(&placement, robot, motions[robot]).into_iter().map(move |change| {
                    parts[robot] = change.part;
                    (change.after, parts)
                })
            };
            results = results.into_iter().flat_map(look).collect();
        }
        if !self.powers.is_asynchronous {
            results = self.arrivals(before, results, motions);
        }
        let edges = results.into_iter().flat_map(|(after, parts)| {
            let ended = (after.phase == Phase::Opening).then_some(Placement { phase: Phase::Complete, ..after });
            ended.into_iter().chain([after]).map(move |after| (Change::decided(after, Part::WHOLE), parts))
        });
        self.edges(edges)
    }

    /// Ends a semi-synchronous step.
    fn arrivals(&self, before: Placement, mut results: Vec<Decided>, motions: [Motion; 2]) -> Vec<Decided> {
        for robot in 0..2 {
            let arrive = |(placement, parts): Decided| match placement.is_moving(robot) {
                true => self.geometry.advances(&placement, robot, false).iter().map(|end| (end.after, parts)).collect(),
                false => vec![(placement, parts)],
            };
            results = results.into_iter().flat_map(arrive).collect();
        }
        for (placement, parts) in &mut results {
            let moves = [0, 1].map(|robot| (motions[robot], parts[robot]));
            let known = before.cap.and_then(|cap| self.geometry.cap_after_step(cap, moves));
            placement.cap = placement.cap.map(|cap| known.map_or(cap, |known| known.min(cap)));
        }
        results
    }

    fn advances(&mut self, before: Placement, robot: usize) -> Vec<Edge> {
        if !before.is_moving(robot) {
            return Vec::new();
        }
        let changes = self.geometry.advances(&before, robot, self.powers.pauses);
        self.edges(changes.into_iter().map(|change| (change, [change.part; 2])))
    }

    /// A crash comes at some time, so the steady phase can begin after it.
    fn crash(&mut self, before: Placement, robot: usize) -> Option<u32> {
        let mut after = before;
        after.stop[robot] = after.at[robot];
        if self.powers.is_sample() && after.hull() != before.hull() {
            // The hull has shrunk, and 0 is still a lower bound.
            after.cap = after.cap.map(|_| 0);
        }
        (before.phase != Phase::Steady).then(|| self.number(self.geometry.normal_form(after)))
    }

    /// Keeps the first of the changes that have one effect.
    fn edges(&mut self, changes: impl Iterator<Item = (Change, [Part; 2])>) -> Vec<Edge> {
        let edge = |(Change { after, leaves_segment, widens_gap, .. }, parts)| Edge {
            to: self.number(after),
            parts,
            leaves_segment,
            widens_gap,
        };
        let mut seen = FxHashSet::default();
        changes.map(edge).filter(|edge| seen.insert((edge.to, edge.leaves_segment, edge.widens_gap))).collect()
    }
}
