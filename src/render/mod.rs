//! Everything that users read or look at: text, JSON, DOT, SVG, TikZ, HTML and tables.

mod beats;
mod bounded;
mod deed;
pub(crate) mod dot;
pub(crate) mod escape;
pub(crate) mod json;
mod narrate;
mod options;
mod picture;
pub(crate) mod synthesis;
pub(crate) mod table;
pub(crate) mod text;
mod trace_table;

use std::path::Path;

use crate::error::{Error, Place, Result};
use crate::evidence::trace::Counterexample;
use crate::files;
use crate::keyword::{Keyword, keywords};
use crate::problem::Problem;

pub(crate) use deed::in_runs;
pub(crate) use narrate::{setting, steps};
pub(crate) use options::{FigureOptions, StepChoice, length};
pub(crate) use picture::{Grid, GridCell, Plot, Series, Sign, Tint, grids_to_svg, most_columns};
use picture::{Telling, TraceStory};

/// The text of a file.
pub(crate) struct Rendering {
    pub text: String,
    /// The figure's height in points, if it is over the height that it should keep to.
    pub excess_height: Option<f64>,
}

impl From<String> for Rendering {
    fn from(text: String) -> Self {
        Self { text, excess_height: None }
    }
}

keywords! {
    /// A way to save a counterexample. Each is named by its file extension.
    pub enum TraceFormat {
        /// The exact trace with its problem, for `replay`.
        Json = "json",
        /// A Graphviz graph of configurations and activations.
        Dot = "dot",
        /// A strip of configurations.
        Svg = "svg",
        /// The same strip in TikZ.
        Tikz = "tex",
        /// A page that plays the trace.
        Html = "html",
    }
}

impl TraceFormat {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        Self::from_word(&files::extension(path)).ok_or_else(|| {
            let fix = format!("end the name in one of: .{}", Self::words().join(", ."));
            Error::new("the extension names no trace format").at(&Place::file(path)).fix(fix)
        })
    }

    /// The text of the file for a counterexample to this problem.
    pub fn render(self, problem: &Problem, counterexample: &Counterexample) -> String {
        self.render_with(problem, counterexample, &FigureOptions::default()).text
    }

    fn render_with(self, problem: &Problem, counterexample: &Counterexample, options: &FigureOptions) -> Rendering {
        self.picture(&TraceStory { problem, counterexample, options }, options).unwrap_or_else(|| match self {
            Self::Json => counterexample.to_json(problem).into(),
            _ => dot::counterexample(problem, counterexample, options).into(),
        })
    }

    /// For the formats that are made of panels.
    fn picture(self, telling: &dyn Telling, options: &FigureOptions) -> Option<Rendering> {
        match self {
            Self::Json | Self::Dot => None,
            Self::Svg | Self::Tikz => Some(picture::strip(telling, options, self == Self::Tikz)),
            Self::Html => Some(picture::html(telling, options).into()),
        }
    }
}
