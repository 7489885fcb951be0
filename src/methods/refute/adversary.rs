//! The freedom that one search or walk gives the adversary, beyond schedules, ties and crashes.

use fxhash::FxHashMap;

use super::jumps::Jumps;
use super::stops::Stops;
use crate::geometry::{Group, Number, Pattern, Point, Similarity};
use crate::model::{Configuration, Model, Movement, Pauses};
use crate::search::space::Probes;

/// With nothing in it, moves complete, and robots pause and jump at occupied points only.
#[derive(Clone, Default)]
pub struct Adversary {
    pub cuts: Vec<Stops>,
    pub pauses: Vec<Stops>,
    pub jumps: Vec<Jumps>,
    /// What a walk did, to be done again wherever the locations are similar.
    pub detours: Detours,
    /// Whether it activates one robot at a time, where it need not. That gets deeper for the same work.
    pub is_centralized: bool,
}

impl Adversary {
    /// Each of these has one kind of freedom that the model allows.
    pub fn series(model: &Model) -> Vec<Self> {
        let (stops, jumps, mut series) = (Stops::series(), Jumps::series(), Vec::new());
        for index in 0..stops.len().max(jumps.len()) {
            let (stops, jumps) = (stops.get(index).cloned(), jumps.get(index).cloned());
            let cut = stops.clone().filter(|_| model.movement != Movement::Rigid);
            let pause = stops.filter(|_| model.pauses != Pauses::Nowhere);
            series.extend(jumps.filter(|_| model.byzantine > 0).map(|to| Self { jumps: vec![to], ..Self::default() }));
            series.extend(pause.map(|at| Self { pauses: vec![at], ..Self::default() }));
            series.extend(cut.map(|at| Self { cuts: vec![at], ..Self::default() }));
        }
        series
    }

    /// These adversaries, each after its centralized form if the model has one.
    pub fn with_centralized(model: &Model, adversaries: Vec<Self>) -> Vec<Self> {
        let is_worthwhile = model.robots > 3 && model.scheduler.centralized().is_some();
        let forms = |adversary: Self| {
            is_worthwhile.then(|| Self { is_centralized: true, ..adversary.clone() }).into_iter().chain([adversary])
        };
        adversaries.into_iter().flat_map(forms).collect()
    }

    pub fn cuts_moves(&self) -> bool {
        !self.cuts.is_empty() || self.detours.all().any(|detour| matches!(detour, Detour::Cut(_)))
    }

    pub fn adds_points(&self) -> bool {
        self.cuts.len() + self.pauses.len() + self.jumps.len() + self.detours.0.len() > 0
    }

    /// About how many arithmetic operations it takes to list its points in one configuration.
    pub fn operations(&self, valence: usize) -> u64 {
        let stops: u64 = self.cuts.iter().chain(&self.pauses).map(|stops| stops.operations(valence)).sum();
        let (valence, detours) = (valence as u64, u64::from(!self.detours.0.is_empty()));
        valence * (stops + detours * 24 * valence) + self.jumps.len() as u64 * 40 * valence.pow(3)
    }
}

impl Probes for Adversary {
    fn cuts(&self, from: &Point, target: &Point, occupied: &[&Point]) -> Vec<Point> {
        let again = self.detours.among(occupied).into_iter().filter_map(|detour| match detour {
            Detour::Cut(way) => way.stop_on(from, target),
            _ => None,
        });
        self.cuts.iter().flat_map(|stops| stops.on(from, target, occupied)).chain(again).collect()
    }

    fn pauses(&self, from: &Point, stop: &Point, occupied: &[&Point]) -> Vec<Point> {
        let again = self.detours.among(occupied).into_iter().filter_map(|detour| match detour {
            Detour::Pause(way) => way.stop_on(from, stop),
            _ => None,
        });
        self.pauses.iter().flat_map(|stops| stops.on(from, stop, occupied)).chain(again).collect()
    }

    fn jumps(&self, occupied: &[&Point]) -> Vec<Point> {
        let again = self.detours.among(occupied).into_iter().filter_map(|detour| match detour {
            Detour::Jump(to) => Some(to),
            _ => None,
        });
        let mut jumps: Vec<Point> = self.jumps.iter().flat_map(|jumps| jumps.among(occupied)).chain(again).collect();
        jumps.sort();
        jumps.dedup();
        jumps
    }
}

/// A way, and a point on it.
#[derive(Clone, PartialEq, Eq)]
pub struct Way {
    pub from: Point,
    pub stop: Point,
    pub to: Point,
}

impl Way {
    fn stop_on(self, from: &Point, to: &Point) -> Option<Point> {
        (self.from == *from && self.to == *to).then_some(self.stop)
    }
}

/// One use of the adversary's freedom.
#[derive(Clone, PartialEq, Eq)]
pub enum Detour {
    Cut(Way),
    Pause(Way),
    Jump(Point),
}

impl Detour {
    fn transformed(&self, map: &Similarity) -> Self {
        let way = |way: &Way| Way { from: map.apply(&way.from), stop: map.apply(&way.stop), to: map.apply(&way.to) };
        match self {
            Self::Cut(cut) => Self::Cut(way(cut)),
            Self::Pause(pause) => Self::Pause(way(pause)),
            Self::Jump(to) => Self::Jump(map.apply(to)),
        }
    }
}

/// By the canonical form of the locations among which they were made, and in its coordinates.
#[derive(Clone, Default)]
pub struct Detours(FxHashMap<Vec<u8>, Vec<Detour>>);

impl Detours {
    pub fn of(made: &[(Configuration, Detour)]) -> Self {
        let mut detours = Self::default();
        for (robots, detour) in made {
            let (form, placements) = placed(&robots.towers().locations().collect::<Vec<_>>());
            detours.0.entry(form).or_default().extend(placements.first().map(|map| detour.transformed(map)));
        }
        detours
    }

    fn all(&self) -> impl Iterator<Item = &Detour> {
        self.0.values().flatten()
    }

    fn among(&self, occupied: &[&Point]) -> Vec<Detour> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let (form, placements) = placed(occupied);
        let Some(detours) = self.0.get(&form) else { return Vec::new() };
        let back = placements.iter().map(Similarity::inverse);
        back.flat_map(|back| detours.iter().map(move |detour| detour.transformed(&back))).collect()
    }
}

fn placed(points: &[&Point]) -> (Vec<u8>, Vec<Similarity>) {
    let pattern = Pattern { points, labels: &vec![0; points.len()], cell: &Number::ONE };
    let (form, placements) = pattern.placed(Group::Similarities);
    (form.bytes.to_vec(), placements)
}
