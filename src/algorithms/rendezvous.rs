//! Two robots with lights, following a table of rules.

mod guards;

use std::fmt;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Algorithm, Color, Decision, Frameless, Insight, Lights, Ruler, Sensing, View};
use crate::text::{counted, joined};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Motion {
    #[default]
    Stay,
    ToOther,
    Halfway,
}

impl Motion {
    pub const ALL: [Self; 3] = [Self::Stay, Self::ToOther, Self::Halfway];

    pub fn target(self, own: &Point, other: &Point) -> Point {
        match self {
            Self::Stay => own.clone(),
            Self::ToOther => other.clone(),
            Self::Halfway => own.midpoint(other),
        }
    }

    /// Its length, in halves of the distance between the robots.
    pub fn halves(self) -> i32 {
        match self {
            Self::Stay => 0,
            Self::ToOther => 2,
            Self::Halfway => 1,
        }
    }
}

/// A move and the new colour, written like `H1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule {
    pub motion: Motion,
    pub color: Color,
}

impl Rule {
    /// Those that stay come first.
    pub fn all(colors: u8) -> impl Iterator<Item = Self> {
        Motion::ALL
            .into_iter()
            .flat_map(move |motion| (0..colors).map(move |color| Self { motion, color: Color(color) }))
    }

    /// The position of this rule in [`all`](Self::all).
    pub fn index(self, colors: u8) -> usize {
        self.motion as usize * usize::from(colors) + usize::from(self.color.0)
    }

    pub fn recolored(self, color: Color) -> Self {
        Self { color, ..self }
    }

    pub fn parse(word: &str, colors: u8) -> Result<Self> {
        Self::all(colors).find(|rule| rule.to_string().eq_ignore_ascii_case(word)).ok_or_else(|| {
            Error::new(format!("`{word}` is not a rule with colors = {colors}"))
                .fix(format!("write S (stay), O (to the other) or H (halfway), then a colour from 0 to {}", colors - 1))
        })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", ['S', 'O', 'H'][self.motion as usize], self.color)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rendezvous {
    pub sensing: Sensing,
    /// The `rules`, then the `rules-together` if there are any. An index into this is a *position*.
    pub table: Vec<Rule>,
}

impl Rendezvous {
    /// How many `rules` a table has: one for each thing that a robot can see of the lights.
    #[inline]
    pub fn size(sensing: Sensing) -> usize {
        usize::from(sensing.colors).pow(if sensing.lights == Lights::Full { 2 } else { 1 })
    }

    /// The rules that the classes of tables have at a position. Together, every move is the same as staying.
    pub fn rules_at(sensing: Sensing, position: usize) -> impl Iterator<Item = Rule> {
        Rule::all(sensing.colors).take_while(move |rule| position < Self::size(sensing) || rule.motion == Motion::Stay)
    }

    /// Reads a list of rules, or one of synth-light's strings.
    pub fn parse(text: &str, sensing: Sensing) -> Result<Self> {
        let table = if text.contains('_') { guards::parse(text.trim(), sensing) } else { Self::list(text, sensing) }?;
        Ok(Self { sensing, table })
    }

    /// The same `rules`, with these `rules-together`.
    pub fn with_together(mut self, text: &str) -> Result<Self> {
        self.table.truncate(Self::size(self.sensing));
        self.table.extend(Self::list(text, self.sensing)?);
        Ok(self)
    }

    fn list(text: &str, sensing: Sensing) -> Result<Vec<Rule>> {
        let words = text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let rules = words.map(|word| Rule::parse(word, sensing.colors)).collect::<Result<Vec<_>>>()?;
        if rules.len() != Self::size(sensing) {
            let (colors, lights, needed) = (sensing.colors, sensing.lights, counted(Self::size(sensing), "rule"));
            return Err(Error::new(format!(
                "colors = {colors} with {lights} lights needs {needed}, not {}",
                rules.len()
            ))
            .fix("give one rule for each colour seen; with full lights, one for each pair, own colour first"));
        }
        Ok(rules)
    }

    pub fn together_text(&self) -> Option<String> {
        let together = &self.table[Self::size(self.sensing)..];
        (!together.is_empty()).then(|| joined(together, " "))
    }

    /// The position of the rule for this view, in a table of this `length`.
    pub fn position_of(sensing: Sensing, length: usize, view: &View) -> usize {
        let (own, together) = (view.color().unwrap_or_default(), view.valence() == 1);
        let there = &view.locations()[if together { view.own } else { 1 - view.own }];
        // At a shared location, full lights show the robot's own colour beside the other's.
        let other = there.colors().find(|&color| Some(color) != view.color()).unwrap_or(own);
        Self::position(sensing, length, own, other, together)
    }

    #[inline]
    pub fn position(sensing: Sensing, length: usize, own: Color, other: Color, together: bool) -> usize {
        let first = if together { length - Self::size(sensing) } else { 0 };
        let offset = match sensing.lights {
            Lights::Full => usize::from(own.0) * usize::from(sensing.colors) + usize::from(other.0),
            Lights::External => other.0.into(),
            Lights::Internal => own.0.into(),
        };
        first + offset
    }

    /// The own colour and the other's that a position stands for. They are alike where a robot sees only one.
    #[inline]
    pub fn colors_at(sensing: Sensing, position: usize) -> [Color; 2] {
        let (offset, colors) = (position % Self::size(sensing), usize::from(sensing.colors));
        let own = if sensing.lights == Lights::Full { offset / colors } else { offset };
        [Color(own as u8), Color((offset % colors) as u8)]
    }
}

impl Algorithm for Rendezvous {
    fn decide(&self, view: &View) -> Result<Decision> {
        let rule = self.table[Self::position_of(self.sensing, self.table.len(), view)];
        let other = view.others().next().unwrap_or(view.me());
        Ok(Decision::go(rule.motion.target(view.me(), other)).with_color(rule.color))
    }

    fn insight(&self) -> Option<&dyn Insight> {
        Some(self)
    }
}

impl Frameless for Rendezvous {
    fn decide_with(&self, view: &View, ruler: &mut Ruler<'_>) -> Result<Decision> {
        ruler.put_aside().map_err(|_| Error::internal("a rule table sees three locations"))?;
        self.decide(view)
    }
}

/// The `rules` alone.
impl fmt::Display for Rendezvous {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(&self.table[..Self::size(self.sensing)], " "))
    }
}
