//! Seeded random scripts over the whole vocabulary. A new word or operator joins them by itself.

use std::sync::LazyLock;

use fastrand::Rng;
use itertools::Itertools;

use super::super::Script;
use super::super::library::builtins;
use super::super::run::{Builtin, Effect};
use super::super::value::{Kind, Operator, Reads, Scene, Value};
use crate::geometry::{Agreement, Point};
use crate::model::{Color, Configuration, Lights, Multiplicity, Robot, Role, Sensing, View};
use crate::text::joined;

pub const SENSING: Sensing =
    Sensing { multiplicity: Multiplicity::Strong, lights: Lights::Full, colors: 2, agreement: Agreement::None };

/// Each round tries every word and operator on what the rounds before it gave.
const ROUNDS: usize = 4;
const TRIES: usize = 8;
const MAX_LENGTH: usize = 160;

/// Where the parts of a stand-in view lie, as constants. A proof must not take one for the other.
const LOOKALIKES: [(&str, &str); 3] = [("view.me", "ME"), ("view.others", "OTHERS"), ("view.locations", "ALL")];
const PRELUDE: &str = "const ME = point(0, 0); const OTHERS = [point(25, 0), point(24, 7)]; const ALL = [ME] + OTHERS;";

const FIRST_TERMS: &str = r#"view; view.me; view.others; view.locations; view.others[0]; view.others[1]; view.tops;
    nearest(view.me, view.others); farthest(view.me, view.others); nearest(view.others[0], view.locations.without(view.others[0]));
    ME; OTHERS; ALL; point(1, 0); 0; 1; 2; 1/2; 90; true; (); "a"; "12"; "abs"; 0..2; [2, 1]; #{ a: 1, b: view.me };
    [[1, point(1, 0)]]; lottery([[1, point(1, 0)]]); with_color(OTHERS, 0); [[1/2, view.me], [1/2, view.others]]; [[1/3, ME], [2/3, OTHERS]]; [view.me, view.others[0]];
    (|p| p != view.me); (|p| view.count(p) > 1); (|p| p.x > 0); (|p| nearest(p, view.others).len()); (|| this); (|| true);
    (|a, b| a == b); (|a, b| distance2(view.me, a) - distance2(view.me, b)); (|a, b| b)"#;

/// An expression, which may use `view`.
#[derive(Clone)]
struct Term {
    text: String,
    /// The definitions of the constants in it.
    constants: Vec<String>,
    /// On a sample view.
    value: Value,
}

#[derive(Clone, Copy)]
enum Arguments {
    Any,
    /// Those that come straight from the view, where there are any, so that only the word can stop a proof.
    Plain,
    /// Those that need no view.
    Fixed,
}

pub struct Terms {
    terms: Vec<Term>,
    /// The words that never got arguments on which they work.
    pub unused: Vec<&'static Builtin>,
}

pub static VOCABULARY: LazyLock<Terms> = LazyLock::new(Terms::grow);

pub fn view_of(robots: &[(Point, u8)]) -> View {
    let robot = |(at, color): &(Point, u8)| Robot { at: at.clone(), role: Role::Correct, color: Color(*color) };
    SENSING.view(&robots.iter().map(robot).collect::<Configuration>(), 0)
}

fn definitions<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
    terms.into_iter().flat_map(|term| &term.constants).unique().cloned().collect()
}

impl Term {
    /// `None` if it fails on the sample view.
    fn new(text: String, constants: Vec<String>) -> Option<Self> {
        let source = format!("{PRELUDE} {} fn decide(view) {{ {text} }}", constants.concat());
        let script = Script::compile("random.rhai", source).ok().filter(|_| text.len() <= MAX_LENGTH)?;
        let sample = view_of(&[(Point::new(0, 0), 0), (Point::new(4, 0), 1), (Point::new(0, 3), 0)]);
        let ((value, _), _) =
            script.call(script.decide, [Scene::of_view(sample, SENSING)], |value, _| Ok(value)).ok()?;
        Some(Self { text, constants, value })
    }

    fn uses_view(&self) -> bool {
        self.text.contains("view")
    }

    fn as_constant(&self, number: usize) -> Option<Self> {
        let definition = format!("const C{number} = {};", self.text);
        Self::new(format!("C{number}"), [&self.constants[..], &[definition]].concat())
    }

    fn is_answer(&self) -> bool {
        match &self.value {
            Value::List(list) => list.unordered().first().is_some_and(|item| item.kind() == Kind::Point),
            value => matches!(value.kind(), Kind::Point | Kind::Decision),
        }
    }

    /// A number that changes with its value, and reads no more than that does.
    fn as_number(&self) -> Option<String> {
        let text = &self.text;
        Some(match self.value.kind() {
            Kind::Bool => format!("if {text} {{ 1 }} else {{ 0 }}"),
            Kind::Number => format!("abs({text})"),
            Kind::List | Kind::Map | Kind::Text => format!("{text}.len()"),
            Kind::Point => format!("view.locations.index_of({text}) + 1"),
            _ => return None,
        })
    }

    /// Something that can be compared without reading the frame.
    fn summary(&self) -> String {
        if self.value.kind() == Kind::List { format!("{}.len()", self.text) } else { self.text.clone() }
    }
}

impl Terms {
    fn grow() -> Self {
        let first = |text: &str| Term::new(text.trim().into(), Vec::new()).unwrap_or_else(|| panic!("{text} fails"));
        // Printing would fill the tests' output, and a swarm is only for goals.
        let is_usable =
            |word: &&Builtin| !["print", "debug"].contains(&word.name) && !word.parameters.contains(&Kind::Swarm);
        let words: Vec<&Builtin> = builtins().filter(is_usable).collect();
        let mut vocabulary = Self { terms: Vec::new(), unused: words.clone() };
        FIRST_TERMS.split(';').for_each(|text| vocabulary.add(first(text)));
        let random = &mut Rng::with_seed(2026);
        for _ in 0..ROUNDS {
            for &word in &words {
                for arguments in [Arguments::Any, Arguments::Plain, Arguments::Fixed] {
                    vocabulary.try_word(word, arguments, random);
                }
            }
            for (symbol, _) in Operator::SPELLINGS {
                if let Some(term) = (0..TRIES).find_map(|_| vocabulary.operation(symbol, random)) {
                    vocabulary.add(term);
                }
            }
        }
        vocabulary
    }

    fn try_word(&mut self, word: &Builtin, arguments: Arguments, random: &mut Rng) {
        let unused = self.unused.iter().position(|unused| std::ptr::eq(*unused, word));
        let tries = if unused.is_some() { 3 * TRIES } else { TRIES };
        if let Some(term) = (0..tries).find_map(|_| self.call(word, arguments, random)) {
            self.add(term);
            if let Some(index) = unused {
                self.unused.remove(index);
            }
        }
    }

    /// What needs no view is added as a constant too.
    fn add(&mut self, term: Term) {
        if self.terms.iter().any(|known| known.text == term.text) {
            return;
        }
        if !term.uses_view() {
            self.terms.extend(term.as_constant(self.terms.len()));
        }
        self.terms.push(term);
    }

    /// It favours what is short, uses the view, and may be proved.
    fn pick(&self, random: &mut Rng, is_wanted: impl Fn(&Term) -> bool) -> Option<&Term> {
        let wanted: Vec<&Term> = self.terms.iter().filter(|term| is_wanted(term)).collect();
        let mut draw = || {
            let shortest = random.usize(1..=wanted.len().max(1));
            wanted.get(random.usize(..shortest)).copied()
        };
        [draw()?, draw()?].into_iter().max_by_key(|term| (term.uses_view(), term.value.reads() != Reads::Geometry))
    }

    fn any(&self, random: &mut Rng, is_wanted: impl Fn(&Term) -> bool) -> &Term {
        let wanted: Vec<&Term> = self.terms.iter().filter(|term| is_wanted(term)).collect();
        wanted[random.usize(..wanted.len())]
    }

    fn call(&self, word: &Builtin, sort: Arguments, random: &mut Rng) -> Option<Term> {
        let count = random.usize(word.counts.0..=word.parameters.len());
        let mut arguments = Vec::new();
        for kind in &word.parameters[..count] {
            // A text may stand for a function, but few name one.
            let fits =
                |term: &Term| kind.admits(&term.value) && (*kind != Kind::Function || term.value.kind() == *kind);
            let is_plain = |term: &Term| fits(term) && term.uses_view() && term.text.len() < 16;
            arguments.push(match sort {
                Arguments::Any => self.pick(random, fits)?,
                Arguments::Plain => self.pick(random, is_plain).or_else(|| self.pick(random, fits))?,
                Arguments::Fixed => self.pick(random, |term| fits(term) && !term.uses_view())?,
            });
        }
        let texts = |terms: &[&Term]| joined(terms.iter().map(|term| &term.text), ", ");
        let text = match (word.effect, &arguments[..]) {
            (Effect::Gives, _) | (_, []) => format!("{}({})", word.name, texts(&arguments)),
            (effect, [receiver, others @ ..]) => {
                let ending = if effect == Effect::Changes || random.bool() { "; it" } else { "" };
                format!("({{ let it = {}; it.{}({}){ending} }})", receiver.text, word.name, texts(others))
            }
        };
        Term::new(text, definitions(arguments))
    }

    fn operation(&self, symbol: &str, random: &mut Rng) -> Option<Term> {
        let left = self.pick(random, |_| true)?;
        let kind = if random.bool() { left.value.kind() } else { Kind::Number };
        let right = self.pick(random, |term| term.value.kind() == kind)?;
        Term::new(format!("({} {symbol} {})", left.text, right.text), definitions([left, right]))
    }

    /// Compares a term with its value on fixed points, or with another term.
    fn condition(&self, random: &mut Rng) -> (String, Vec<&Term>) {
        let is_comparable = |term: &Term| !matches!(term.value.kind(), Kind::View | Kind::Function | Kind::Decision);
        let is_wanted = |term: &Term| term.uses_view() && is_comparable(term);
        let term =
            self.pick(random, is_wanted).filter(|_| random.bool()).unwrap_or_else(|| self.any(random, is_wanted));
        let relation = if random.bool() { "==" } else { "!=" };
        if random.u8(..3) == 0 {
            let twin = LOOKALIKES.iter().fold(term.summary(), |text, (part, constant)| text.replace(part, constant));
            return (format!("{} {relation} {twin}", term.summary()), vec![term]);
        }
        let other = self.any(random, |other| other.value.kind() == term.value.kind());
        (format!("{} {relation} {}", term.summary(), other.summary()), vec![term, other])
    }

    /// For each term, a script that answers with it, or with odds that show its value.
    pub fn scripts_of_one_term(&self) -> impl Iterator<Item = String> {
        let script =
            |term: &Term, body: String| format!("{PRELUDE} {} fn decide(view) {{ {body} }}", term.constants.concat());
        self.terms.iter().flat_map(move |term| {
            let odds = term.as_number().filter(|_| term.uses_view()).map(|number| {
                format!("let n = {number}; lottery([[1 / (n + 2), view.me], [1 - 1 / (n + 2), view.others]])")
            });
            let answer = term.is_answer().then(|| term.text.clone());
            odds.into_iter().chain(answer).map(move |body| script(term, body))
        })
    }

    /// An algorithm that gathers robots who take turns, but for one random rule.
    pub fn script(&self, seed: u64) -> String {
        let random = &mut Rng::with_seed(seed);
        let (condition, mut terms) = self.condition(random);
        let answer = match random.u8(..4) {
            0 => self.any(random, Term::is_answer),
            1 => self.any(random, |term| term.value.kind() == Kind::Decision),
            _ => self.any(random, |term| term.text == "view.me"),
        };
        terms.push(answer);
        let valence = ["== 2", "== 3", "> 1"][random.usize(..3)];
        format!(
            "{PRELUDE} {}
             fn decide(view) {{
                 if view.valence {valence} && ({condition}) {{ return {}; }}
                 if view.tops.len() == 1 {{ view.tops }} else {{ view.others }}
             }}",
            definitions(terms).concat(),
            answer.text
        )
    }
}

#[test]
fn random_scripts_use_every_word() {
    let usage = |word: &&Builtin| format!("{}{:?}", word.name, word.parameters);
    assert_eq!(VOCABULARY.unused.iter().map(usage).collect::<Vec<_>>(), [""; 0]);
}
