//! What a user can choose about a figure.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::beats::{self, Beat, Grouping};
use super::picture::MAX_LENGTH;
use crate::evidence::trace::Counterexample;
use crate::text::characters::is_dash;

/// Below this, a caption's words would not fit on a line.
const MIN_LENGTH: f64 = 100.0;

#[derive(Clone)]
pub(crate) struct FigureOptions {
    /// In points. Each format has its own defaults.
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub title: Option<bool>,
    pub columns: Option<usize>,
    pub steps: Option<StepChoice>,
    pub has_captions: bool,
    pub has_key: bool,
}

impl Default for FigureOptions {
    fn default() -> Self {
        Self { width: None, height: None, title: None, columns: None, steps: None, has_captions: true, has_key: true }
    }
}

impl FigureOptions {
    /// The chosen steps, or else about `most` beats.
    pub(super) fn beats(&self, grouping: Grouping, counterexample: &Counterexample, most: usize) -> Vec<Beat> {
        let Some(choice) = &self.steps else { return grouping.abridged(counterexample, most) };
        let bad_from = counterexample.bad_from();
        beats::only(grouping.all(counterexample), bad_from, |index| choice.includes(index, bad_from))
    }
}

/// Steps of a trace, or states of a strategy, counted from 1.
#[derive(Clone)]
pub(crate) enum StepChoice {
    All,
    /// Or the offending step.
    Loop,
    Listed(Vec<RangeInclusive<usize>>),
}

impl StepChoice {
    pub fn includes(&self, index: usize, loop_from: usize) -> bool {
        match self {
            Self::All => true,
            Self::Loop => index >= loop_from,
            Self::Listed(ranges) => ranges.iter().any(|range| range.contains(&(index + 1))),
        }
    }

    /// The highest number that it names.
    pub fn last(&self) -> Option<usize> {
        let Self::Listed(ranges) = self else { return None };
        ranges.iter().map(|range| *range.end()).max()
    }
}

impl FromStr for StepChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = &text.trim().to_lowercase().replace(is_dash, "-");
        let range = |part: &str| {
            let (first, last) = part.split_once("..").or(part.split_once('-')).unwrap_or((part, part));
            let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (1 <= first && first <= last).then_some(first..=last)
        };
        match &**text {
            "all" => Ok(Self::All),
            "loop" => Ok(Self::Loop),
            _ => (text.split(',').map(range).collect::<Option<_>>().map(Self::Listed))
                .ok_or_else(|| "write `all`, `loop`, or steps from 1 such as `1,4..6`".into()),
        }
    }
}

/// Reads `240pt`, `84mm`, `8.4cm` or `3.3in` as TeX's points.
pub(crate) fn length(text: &str) -> Result<f64, String> {
    const INCH: f64 = 72.27;
    let text = text.trim().to_lowercase();
    let units = [("pt", 1.0), ("mm", INCH / 25.4), ("cm", INCH / 2.54), ("in", INCH)];
    let read = |(unit, points): (&str, f64)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points);
    let points = units.into_iter().find_map(read).ok_or("write a number and pt, mm, cm or in, such as `84mm`")?;
    if !(MIN_LENGTH..=MAX_LENGTH).contains(&points) {
        return Err(format!("give a length from {MIN_LENGTH}pt to {MAX_LENGTH}pt"));
    }
    Ok((points * 10.0 + 1e-6).floor() / 10.0)
}
