//! Takes the compass away from a user's algorithm.
//!
//! The algorithm only ever sees a view in canonical form, turned into frames that depend on that
//! form alone. The result therefore commutes with every similarity that keeps the agreement, which
//! the search's reductions rely on.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use smallvec::SmallVec;

use super::Observations;
use super::canonical_view::CanonicalView;
use super::layings::{Layings, moved};
use super::observations::Observer;
use crate::budget::{self, Limit, Work};
use crate::error::{Error, Result};
use crate::geometry::{Agreement, Number, Point, Similarity, extreme_by};
use crate::model::{Algorithm, Decision, Guesses, Insight, Sensing, Trail, View};
use crate::script::frames::{Aspects, Frame, Read, Reading, Trial, Trials};
use crate::script::memo::Memo;
use crate::script::{Footprint, Script};

#[derive(Clone)]
enum Source {
    Rust(Arc<dyn Algorithm>),
    Script(Arc<Script>),
}

pub(crate) struct Disoriented {
    source: Source,
    sensing: Sensing,
    cache: Memo<View, Arc<Answers>>,
    observer: Observer,
    /// What the runs on stand-in views have shown. It counts once a verdict rests on them.
    blind_observer: Observer,
    /// For views that the search has not asked about.
    unobserved: OnceLock<Box<Self>>,
}

/// The different answers to a canonical view, in its coordinates and in normal form.
#[derive(Default)]
struct Answers {
    /// With the first frame that gave each, as a map from the view that [`to_unit`] gives.
    by_frame: SmallVec<[(Similarity, Decision); 1]>,
    aspects: Aspects,
    trail: Trail,
}

/// The calls on one view, each in its own frame.
type Calls<'a> = Trials<'a, (Decision, Footprint)>;

fn are_unanimous(calls: &Calls<'_>) -> bool {
    calls.done.iter().map(|call| &call.answer.0.lotteries).all_equal()
}

/// The first of the points that are farthest from the origin, or (1, 0) if there is no other.
fn farthest(view: &View) -> Point {
    let farthest = extreme_by(view.points(), Ordering::Greater, |point| point.dot(point));
    farthest.into_iter().find(|&point| *point != Point::ORIGIN).map_or(Point::new(1, 0), Point::clone)
}

/// The similarity that fixes the origin and takes the [`farthest`] point to (1, 0). With a shared axis
/// it cannot turn, and makes that point's larger coordinate 1 in size.
fn to_unit(view: &View, agreement: Agreement) -> Similarity {
    let far = farthest(view);
    let far = if agreement >= Agreement::Axis { Point::new(far.x.abs().max(far.y.abs()), 0) } else { far };
    Similarity::linear(Point::new(1, 0).over(&far), false)
}

fn in_one_field<'a>(points: impl Iterator<Item = &'a Point> + Clone, view: &View) -> Result<()> {
    if points.clone().all(Point::is_rational) {
        return Ok(());
    }
    Point::check_one_field(points)
        .map_err(|error| unheld(error, "the robots and their targets").note(format!("the view: {view}")))
}

fn unheld(error: Error, what: &str) -> Error {
    error.prefixed(format!("exact numbers cannot hold {what}, and nothing is rounded")).with_limit(Some(Limit::Numbers))
}

impl Disoriented {
    pub fn of_rust(algorithm: Arc<dyn Algorithm>, sensing: Sensing) -> Self {
        Self::new(Source::Rust(algorithm), sensing)
    }

    pub fn of_script(script: Arc<Script>, sensing: Sensing) -> Self {
        Self::new(Source::Script(script), sensing)
    }

    fn new(source: Source, sensing: Sensing) -> Self {
        let script = if let Source::Script(script) = &source { Some(script.clone()) } else { None };
        let (observer, blind_observer) = (Observer::new(script.clone()), Observer::new(script));
        Self { source, sensing, cache: Memo::new(), observer, blind_observer, unobserved: OnceLock::new() }
    }

    /// The same algorithm, with nothing observed yet.
    pub fn afresh(&self) -> Self {
        Self::new(self.source.clone(), self.sensing)
    }

    pub fn observations(&self) -> Observations {
        self.observer.observations()
    }

    fn validate(&self, view: &View, decision: &Decision) -> Result<()> {
        decision.validate(self.sensing.colors)?;
        Point::check_one_field(view.points().chain(decision.targets().map(|target| &target.at)))
            .map_err(|error| unheld(error, "the targets"))?;
        if view.valence() == 1 && decision.targets().any(|target| target.at != *view.me()) {
            let cause = "the robot moves although it sees one location, which gives it no unit or direction";
            return Err(Error::new(cause).fix("stay when the valence is 1"));
        }
        Ok(())
    }

    fn ask(&self, view: &View) -> Result<((Decision, Footprint), Reading)> {
        let check = |decision: &Decision| self.validate(view, decision);
        let answer = match &self.source {
            Source::Script(script) => script.decide(view, self.sensing, check).map_err(Error::of_script),
            Source::Rust(algorithm) => algorithm.decide(view).and_then(|decision| {
                check(&decision)?;
                Ok(((decision, Footprint::default()), Reading::unknown()))
            }),
        };
        answer.map_err(|error| error.note(format!("the view: {view}")))
    }

    fn answers(&self, view: &View) -> Result<Answers> {
        self.answer_of_one_call(view).map_or_else(|| self.answers_in_many_frames(view), Ok)
    }

    /// One call stands for all if a script reads nothing of its frame but the origin, where the robot always is.
    fn answer_of_one_call(&self, view: &View) -> Option<Answers> {
        let Source::Script(_) = self.source else { return None };
        let ((decision, footprint), reading) = self.ask(view).ok()?;
        if !Aspects::ORIGIN.contains(reading.aspects) {
            return None;
        }
        self.observer.note_uncovered(reading.reads);
        let mut answers = Answers::default();
        self.add_call(
            &mut answers,
            Similarity::linear(Point::new(1, 0), false),
            Decision::either([decision]),
            &footprint,
        );
        Some(answers)
    }

    fn answers_in_many_frames(&self, view: &View) -> Result<Answers> {
        let to_unit = to_unit(view, self.sensing.agreement);
        let (unit_view, from_unit) = (view.transformed(&to_unit), to_unit.inverse());
        let answer_in = |frame: &Similarity| {
            let ((mut decision, footprint), reading) = self.ask(&unit_view.transformed(frame))?;
            let from_frame = frame.inverse();
            decision.targets_mut().for_each(|target| target.at = from_unit.apply(&from_frame.apply(&target.at)));
            Ok(((Decision::either([decision]), footprint), reading))
        };
        let mut calls = Calls::new(&answer_in, self.sensing.agreement);

        // They have both mirror images, so they cover the handedness.
        calls.try_standard_frames()?;
        let mut covered = Aspects::HANDEDNESS;
        if self.try_to_cover_axes(&mut calls) {
            covered |= Aspects::AXES;
        }
        // Other scales may show other answers, but no number of them covers the unit.
        if calls.aspects().has(Aspects::UNIT) {
            calls.try_telling_scales();
        }
        // A frame that failed for want of time says nothing about the algorithm.
        budget::charge(Work::units(1))?;
        self.note_doubts(&calls, covered);

        let mut answers = Answers { aspects: calls.aspects(), ..Answers::default() };
        for Trial { frame, answer: (decision, footprint), .. } in calls.done {
            self.add_call(&mut answers, frame, decision, &footprint);
        }
        Ok(answers)
    }

    /// After the standard frames, tries further directions while all answers agree. Returns whether the calls then
    /// stand for every way to lay the axes.
    fn try_to_cover_axes(&self, calls: &mut Calls<'_>) -> bool {
        // With a shared y axis, the standard frames have both ways.
        if self.sensing.agreement == Agreement::Axis {
            return true;
        }
        let reads_axes = calls.reads().any(|read| read.aspects.has(Aspects::AXES));
        if !reads_axes || !are_unanimous(calls) {
            return false;
        }
        let has_tried_all = calls.try_every_direction().unwrap_or(false);
        // At another scale, comparisons could tie in other directions.
        has_tried_all && are_unanimous(calls) && !calls.aspects().has(Aspects::UNIT)
    }

    /// Records what the calls read beyond what they cover, and which agreement would take the frame's say away.
    fn note_doubts(&self, calls: &Calls<'_>, covered: Aspects) {
        self.observer.note_uncovered(calls.reads().map(|read| Read { aspects: read.aspects - covered, ..*read }));
        let has_untried_axes = (calls.aspects() - covered).has(Aspects::AXES);
        if has_untried_axes || !are_unanimous(calls) {
            self.observer.note_needs(calls.reads(), self.sensing.agreement);
        }
    }

    fn add_call(&self, answers: &mut Answers, frame: Similarity, decision: Decision, footprint: &Footprint) {
        self.observer.note_call(footprint);
        footprint.add_to(&mut answers.trail);
        if answers.by_frame.iter().all(|(_, known)| known.lotteries != decision.lotteries) {
            answers.by_frame.push((frame, decision));
        }
    }

    /// As [`laid`](Self::laid), but refuses targets that would take a configuration past the limit on its field.
    fn decided(&self, view: &View) -> Result<(Decision, Arc<Answers>)> {
        in_one_field(view.points(), view)?;
        let (decision, answers) = self.laid(view)?;
        let degree = |targets: &[&Point]| {
            Number::degree(view.points().chain(targets.iter().copied()).flat_map(|at| [&at.x, &at.y]))
        };
        let irrational: Vec<&Point> =
            decision.targets().map(|target| &target.at).filter(|at| !at.is_rational()).collect();
        if !irrational.is_empty() && degree(&irrational) > degree(&[]) {
            // Robots that move together can each bring in other roots. Their calls here must leave no trace.
            let unobserved = self.unobserved.get_or_init(|| Box::new(self.afresh()));
            let others = (0..view.valence()).filter(|&own| own != view.own);
            let theirs: Vec<_> = others.filter_map(|own| unobserved.laid(&View { own, ..view.clone() }).ok()).collect();
            let their_targets: Vec<&Point> =
                theirs.iter().flat_map(|(decision, _)| decision.targets()).map(|target| &target.at).collect();
            in_one_field(view.points().chain(irrational).chain(their_targets), view)?;
        }
        Ok((decision, answers))
    }

    /// The decision in the view's own coordinates, and the answers that it comes from.
    fn laid(&self, view: &View) -> Result<(Decision, Arc<Answers>)> {
        let agreement = self.sensing.agreement;
        let canonical = CanonicalView::keeping(agreement, view);
        let answers = self.cache.get_or_try(&canonical.view, || self.answers(&canonical.view).map(Arc::new))?;
        let layings = Layings::new(&canonical, view, agreement);
        if let [(_, only)] = &answers.by_frame[..]
            && let Some(decision) = layings.common(only)
        {
            return Ok((decision, answers));
        }
        self.observer.note_dependence();

        let to_unit = to_unit(&canonical.view, agreement);
        let (from_unit, far) = (to_unit.inverse(), to_unit.apply(&farthest(&canonical.view)));
        let shows_axes = answers.aspects.has(Aspects::AXES) || answers.by_frame.len() == 1;
        let shows_hand = shows_axes || answers.aspects.has(Aspects::HANDEDNESS);
        let mut by_frame = Vec::new();
        for map in layings.maps() {
            for (frame, answer) in &answers.by_frame {
                let x_axis = from_unit.apply(&frame.inverse().factor);
                let frame = Frame {
                    mirrored: shows_hand.then_some(frame.mirrored != map.mirrored),
                    x_axis: shows_axes.then(|| map.apply(&x_axis) - &map.shift),
                    reach_squared: answers.aspects.has(Aspects::UNIT).then(|| frame.scale_squared() * far.dot(&far)),
                };
                by_frame.push((frame, moved(answer, |at| map.apply(at))));
            }
        }
        by_frame.sort_by_key(|(frame, _)| (frame.mirrored, frame.is_turned()));
        Ok((Decision::by_frame(&by_frame), answers))
    }
}

impl Algorithm for Disoriented {
    fn decide(&self, view: &View) -> Result<Decision> {
        Ok(self.decided(view).inspect_err(|error| self.observer.unheld.note(error))?.0)
    }

    fn decide_with_trail(&self, view: &View) -> Result<(Decision, Trail)> {
        let (decision, answers) = self.decided(view).inspect_err(|error| self.observer.unheld.note(error))?;
        Ok((decision, answers.trail.clone()))
    }

    fn decide_in_frame(&self, view: &View) -> Result<(Decision, Trail)> {
        // The order of a view's lists is part of the language. Nothing else is taken from the canonical form.
        let order = CanonicalView::keeping(self.sensing.agreement, view).orders[0];
        let locations = (0..view.valence()).map(|index| view.locations[order.source(index)].clone()).collect();
        let ((decision, footprint), _) = self.ask(&View { locations, own: order.destination(view.own), ..*view })?;
        let mut trail = Trail::default();
        footprint.add_to(&mut trail);
        Ok((decision, trail))
    }

    fn insight(&self) -> Option<&dyn Insight> {
        matches!(self.source, Source::Script(_)).then_some(self)
    }

    fn is_randomised(&self) -> bool {
        matches!(&self.source, Source::Rust(algorithm) if algorithm.is_randomised())
    }
}

impl Insight for Disoriented {
    fn decide_blind(&self, view: &View, guesses: &mut Guesses) -> Result<Decision> {
        let Source::Script(script) = &self.source else { return Err(Error::internal("Rust cannot run blind")) };
        let (decision, footprint) =
            script.decide_blind(view, self.sensing, guesses, |answer| self.validate(view, answer))?;
        self.blind_observer.note_call(&footprint);
        Ok(decision)
    }

    fn doubts(&self) -> Vec<String> {
        self.observer.doubts(self.sensing.agreement)
    }

    fn reads_order(&self) -> bool {
        true
    }

    fn adopt_blind_runs(&self) {
        self.observer.adopt(&self.blind_observer);
    }
}
