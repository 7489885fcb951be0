//! An algorithm of a class, as an answer for each situation that a robot can be in.

use std::sync::Arc;

use fxhash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::tables::Tables;
use crate::algorithms::{LocationTable, Rendezvous, Rule, Sight, TableRow};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::evidence::trace::Counterexample;
use crate::model::{Lights, Model, Role, Sensing, Starts, View};
use crate::problem::{Class, Problem, Subject};

/// All that an algorithm of the class can base a decision on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Situation {
    Sight(Sight),
    /// A position in a table of rules.
    Colors(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Ruling {
    pub situation: Situation,
    /// An index among the situation's answers. Answer 0 is to stay.
    pub answer: usize,
}

/// A situation that is not listed has answer 0.
pub(super) type Rulings = FxHashMap<Situation, usize>;

/// A ruling as a certificate holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a decision, with `view` and `go`, or with `position` and `rule`")]
pub(super) enum SavedRuling {
    Row(TableRow),
    Rule { position: usize, rule: String },
}

/// The class that a problem asks about.
#[derive(Clone, Copy)]
pub(super) struct Family<'a> {
    pub problem: &'a Problem,
    class: Class,
    pub sensing: Sensing,
}

impl<'a> Family<'a> {
    pub fn of(problem: &'a Problem) -> Result<Self> {
        match problem.subject {
            Subject::Class(class) => Ok(Self { problem, class, sensing: problem.model.sensing }),
            _ => Err(Error::new("the problem is about one algorithm, not a class")
                .fix("run `gathercheck check` on it, or pass --class locations")),
        }
    }

    pub fn is_rendezvous(self) -> bool {
        matches!(self.class, Class::Rendezvous | Class::RendezvousTogether)
    }

    /// The number of rules in a table.
    fn length(self) -> usize {
        Rendezvous::size(self.sensing) * if self.class == Class::RendezvousTogether { 2 } else { 1 }
    }

    /// Whether to search its tables one gap at a time. Among larger ones with full lights, an early mistake shows
    /// too late, and the SAT solver finds a working table sooner.
    pub fn is_filled_in_order(self) -> bool {
        self.is_rendezvous() && (self.sensing.lights != Lights::Full || self.length() <= 9)
    }

    /// Whether renaming the colours keeps the problem.
    pub fn has_nameless_colors(self) -> bool {
        !matches!(self.problem.model.starts, Starts::Given { colored: true, .. })
    }

    pub fn tables(self, budget: &Budget) -> Tables {
        Tables::new(self.sensing, self.length(), self.has_nameless_colors() && !budget.options.no_reduction)
    }

    pub fn answers(self, situation: &Situation) -> usize {
        match situation {
            Situation::Sight(sight) => sight.moves.len(),
            Situation::Colors(position) => Rendezvous::rules_at(self.sensing, *position).count(),
        }
    }

    fn situation(self, view: &View) -> Situation {
        match self.is_rendezvous() {
            true => Situation::Colors(Rendezvous::position_of(self.sensing, self.length(), view)),
            false => Situation::Sight(Sight::of(view)),
        }
    }

    pub fn model(self, rulings: &Rulings) -> Result<Model> {
        let algorithm: Arc<dyn crate::model::Algorithm> =
            if self.is_rendezvous() { Arc::new(self.rules(rulings)) } else { Arc::new(table(rulings)?) };
        Ok(Model { algorithm, ..self.problem.model.clone() })
    }

    pub fn subject(self, rulings: &Rulings) -> Result<Subject> {
        if self.is_rendezvous() {
            return Ok(Subject::Rendezvous(Arc::new(self.rules(rulings))));
        }
        let mut rows: Vec<TableRow> = moves(rulings).map(|(sight, answer)| TableRow::of(sight, answer)).collect();
        rows.sort_by_cached_key(|row| {
            (row.view.len(), row.view.iter().map(|seen| (seen.at.clone(), seen.count)).collect::<Vec<_>>())
        });
        Ok(Subject::Locations { rows, table: Arc::new(table(rulings)?) })
    }

    pub fn rules(self, rulings: &Rulings) -> Rendezvous {
        let all: Vec<Rule> = Rule::all(self.sensing.colors).collect();
        let rule = |position| all[rulings.get(&Situation::Colors(position)).copied().unwrap_or(0)];
        Rendezvous { sensing: self.sensing, table: (0..self.length()).map(rule).collect() }
    }

    /// The decisions that correct robots take in the counterexample, where they have a choice. It
    /// is a counterexample to every algorithm of the class that shares them.
    pub fn relied_on(self, counterexample: &Counterexample, rulings: &Rulings) -> Vec<Ruling> {
        let mut relied_on = Vec::new();
        let Counterexample { trace, execution, .. } = counterexample;
        for (index, (step, before)) in trace.steps.iter().zip(&execution.configurations).enumerate() {
            let is_correct = |&position: &usize| before[step.moves()[position].robot.index()].role == Role::Correct;
            for position in (0..step.moves().len()).filter(is_correct) {
                let situation = self.situation(&execution.view(&self.problem.model, trace, index, position));
                let ruling = Ruling { answer: rulings.get(&situation).copied().unwrap_or(0), situation };
                if self.answers(&ruling.situation) > 1 && !relied_on.contains(&ruling) {
                    relied_on.push(ruling);
                }
            }
        }
        relied_on
    }

    pub fn save(self, ruling: &Ruling) -> SavedRuling {
        match &ruling.situation {
            Situation::Sight(sight) => SavedRuling::Row(TableRow::of(sight, ruling.answer)),
            &Situation::Colors(position) => SavedRuling::Rule {
                position,
                rule: Rule::all(self.sensing.colors).skip(ruling.answer).take(1).map(|rule| rule.to_string()).collect(),
            },
        }
    }

    pub fn read(self, saved: &SavedRuling) -> Result<Ruling> {
        let foreign = || Error::new(format!("a decision is not one of the class `{}`", self.class));
        match (saved, self.class) {
            (SavedRuling::Row(row), Class::Locations) => {
                row.read().map(|(sight, answer)| Ruling { situation: Situation::Sight(sight), answer })
            }
            (&SavedRuling::Rule { position, ref rule }, _) if self.is_rendezvous() && position < self.length() => {
                let rule = Rule::parse(rule, self.sensing.colors)?;
                let answer = Rendezvous::rules_at(self.sensing, position).position(|known| known == rule);
                Ok(Ruling { situation: Situation::Colors(position), answer: answer.ok_or_else(foreign)? })
            }
            _ => Err(foreign()),
        }
    }
}

/// The sights in which a robot does not stay.
fn moves(rulings: &Rulings) -> impl Iterator<Item = (&Sight, usize)> {
    rulings.iter().filter_map(|(situation, &answer)| match situation {
        Situation::Sight(sight) if answer > 0 => Some((sight, answer)),
        _ => None,
    })
}

fn table(rulings: &Rulings) -> Result<LocationTable> {
    let mut table = LocationTable::default();
    moves(rulings).try_for_each(|(sight, answer)| table.insert(sight, answer))?;
    Ok(table)
}
