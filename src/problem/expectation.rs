//! Results, and the ones that a problem expects.

use super::{Value, find_property, names};
use crate::error::Result;
use crate::keyword::{Keyword, keywords, normalise, suggest};
use crate::model::{Measure, Property};

/// Expected steps match within this relative error, so six digits are enough to write.
const STEPS_TOLERANCE: f64 = 1e-5;

keywords! {
    /// The answer for one property.
    pub enum Verdict {
        /// Every execution of the discretised adversary was covered.
        Holds = "holds",
        /// A replayed execution breaks the property.
        Violated = "violated",
        /// A limit was reached first.
        Inconclusive = "inconclusive",
    }
}

keywords! {
    /// The answer for a class of algorithms.
    pub enum Outcome {
        /// An algorithm of the class has every property.
        Found = "found",
        /// A verified certificate rules out the whole class.
        Impossible = "impossible",
        /// A limit was reached first.
        Inconclusive = "inconclusive",
        /// Some rules survive the game for every algorithm, which proves nothing.
        Open = "open",
    }
}

/// A positive number, or infinity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExpectedSteps(pub f64);

impl ExpectedSteps {
    pub fn matches(self, steps: f64) -> bool {
        self.0 == steps || (self.0.is_finite() && (self.0 - steps).abs() <= STEPS_TOLERANCE * self.0)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Expectation {
    pub verdicts: Vec<(Property, Verdict)>,
    /// The verdict of convergence and closure as one, unless it is `holds`, which says the same of each.
    pub gathering: Option<Verdict>,
    pub worst: Vec<(Measure, ExpectedSteps)>,
    pub outcome: Option<Outcome>,
    pub count: Option<u64>,
}

impl Expectation {
    pub(super) fn read(table: Option<&Value>, known: &[Property], for_class: bool) -> Result<Self> {
        let mut expect = Self::default();
        let example = if for_class { "{ outcome = \"impossible\" }" } else { "{ convergence = \"holds\" }" };
        for field in table.map(|table| table.fields(example)).transpose()?.unwrap_or_default() {
            let value = &field.value;
            let name = normalise(&field.name);
            if let Some(measure) = name.strip_prefix("worst-").and_then(Measure::from_word).filter(|_| !for_class) {
                let is_infinite = ["infinite", "inf"].contains(&&*normalise(value.text()?));
                let steps = if is_infinite { f64::INFINITY } else { value.rational()?.to_f64() };
                expect.worst.push((measure, ExpectedSteps(steps)));
                continue;
            }
            let unexpected = |about: &str, allowed: &[&str]| {
                field.origin.error(format!("cannot expect `{}` of {about}", field.name), suggest(&field.name, allowed))
            };
            match (name.as_str(), find_property(&field.name, known), for_class) {
                ("outcome", _, true) => expect.outcome = Some(value.keyword("outcome")?),
                ("count", _, true) => expect.count = Some(value.whole("count", 0, isize::MAX as usize)? as u64),
                (_, Some(property), false) => expect.verdicts.push((property, value.keyword("verdict")?)),
                (Property::GATHERING, None, false) => match value.keyword("verdict")? {
                    Verdict::Holds => expect.verdicts.extend(Property::OF_GATHERING.map(|part| (part, Verdict::Holds))),
                    verdict => expect.gathering = Some(verdict),
                },
                (.., true) => return Err(unexpected("a class", &["outcome", "count"])),
                (.., false) => {
                    let allowed = [names(known), vec![Property::GATHERING, "worst-steps", "worst-epochs"]].concat();
                    return Err(unexpected("an algorithm", &allowed));
                }
            }
        }
        let is_contradicted = |(property, verdict): &(Property, Verdict)| expect.verdict(property) != Some(*verdict);
        match table.zip(expect.verdicts.iter().find(|expected| is_contradicted(expected))) {
            Some((table, (property, _))) => Err(table.error(
                format!("two different verdicts are expected of `{property}`"),
                "keep one; `gathering` stands for convergence and closure",
            )),
            None => Ok(expect),
        }
    }

    /// The properties that something is expected of.
    pub fn properties(&self) -> Vec<Property> {
        let of_gathering = self.gathering.into_iter().flat_map(|_| Property::OF_GATHERING);
        self.verdicts.iter().map(|(property, _)| property.clone()).chain(of_gathering).collect()
    }

    pub fn worst(&self, measure: Measure) -> Option<ExpectedSteps> {
        self.worst.iter().find(|(expected, _)| *expected == measure).map(|(_, steps)| *steps)
    }

    pub fn verdict(&self, property: &Property) -> Option<Verdict> {
        self.verdicts.iter().find(|(expected, _)| expected == property).map(|(_, verdict)| *verdict)
    }
}
