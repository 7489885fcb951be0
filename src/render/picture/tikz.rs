//! Writes a figure in TikZ. The file compiles alone, and can be `\input` where TikZ is loaded.

use std::collections::BTreeSet;

use super::marks::{Curve, Figure, Ink, Mark, ROUNDING, Spot, Style, rounded};
use crate::render::escape::tex;
use crate::text::joined;

pub(super) fn document(figure: &Figure, title: &str) -> String {
    let mut writer = Writer::default();
    let body = writer.marks(&figure.marks, Spot::default());
    let colors: String =
        writer.inks.iter().map(|ink| format!("\\definecolor{{gc{0}}}{{HTML}}{{{0}}}%\n", ink.digits())).collect();
    let (width, height, title) = (rounded(figure.size.x), rounded(figure.size.y), tex(title));
    format!(
        "% {title}\n\
         % Compile this alone, or load tikz and \\input it as it is. It is {width}pt wide; --width lays it out for another.\n\
         \\ifdefined\\tikzpicture\\def\\gathercheckend{{}}\\else\n\
         \\documentclass{{article}}\\usepackage{{tikz}}\n\
         \\usepackage[paperwidth={width}pt,paperheight={}pt,margin=0pt]{{geometry}}\n\
         \\def\\gathercheckend{{\\end{{document}}}}\\pagestyle{{empty}}\\begin{{document}}\\noindent\n\
         \\fi%\n{colors}\\begin{{tikzpicture}}[x=1pt,y=-1pt,every node/.style={{inner sep=0pt}}]\n\
         \\useasboundingbox (0,0) rectangle ({width},{height});\n{body}\\end{{tikzpicture}}%\n\\gathercheckend\n",
        height + 2.0
    )
}

#[derive(Default)]
struct Writer {
    inks: BTreeSet<Ink>,
}

impl Writer {
    fn ink(&mut self, ink: Ink) -> String {
        self.inks.insert(ink);
        format!("gc{}", ink.digits())
    }

    fn paint(&mut self, style: &Style) -> String {
        let fill = style.fill.map(|ink| format!("fill={}", self.ink(ink)));
        let stroke = style.stroke.map(|ink| format!("draw={},line width={}pt", self.ink(ink), style.width));
        joined([fill, stroke, style.dashed.then(|| "dash pattern=on 2pt off 1.5pt".into())].into_iter().flatten(), ",")
    }

    fn marks(&mut self, all: &[Mark], shift: Spot) -> String {
        let point = |spot: Spot| format!("({},{})", rounded(spot.x + shift.x), rounded(spot.y + shift.y));
        let mut write = |mark: &Mark| match mark {
            Mark::Circle { center, radius, style } => {
                format!("\\path[{}] {} circle ({}pt);\n", self.paint(style), point(*center), rounded(*radius))
            }
            Mark::Border { area, style } => {
                let [from, to] = [area.corner(), area.corner() + area.size].map(point);
                format!("\\path[{},rounded corners={ROUNDING}pt] {from} rectangle {to};\n", self.paint(style))
            }
            Mark::Polygon { corners, style } => {
                let corners = joined(corners.iter().copied().map(point), " -- ");
                format!("\\path[{}] {corners} -- cycle;\n", self.paint(style))
            }
            &Mark::Curve { curve: Curve { from, control, to }, ref style } => {
                let [first, second] = [from, to].map(|end| point(end + (control - end) * (2.0 / 3.0)));
                let [from, to] = [from, to].map(point);
                format!("\\path[{}] {from} .. controls {first} and {second} .. {to};\n", self.paint(style))
            }
            Mark::Text { text, .. } if text.is_empty() => String::new(),
            Mark::Text { at, text, font } => {
                let (anchor, weight) =
                    (if font.centered { "base" } else { "base west" }, if font.bold { "\\bfseries" } else { "" });
                let (size, baseline) = (font.size, point(font.baseline(*at)));
                format!(
                    "\\node[anchor={anchor},text={},font=\\normalfont\\fontsize{{{size}}}{{{size}}}\\selectfont{weight}] at {baseline} {{{}}};\n",
                    self.ink(font.ink),
                    tex(text)
                )
            }
            Mark::Group { shift: further, marks } => self.marks(marks, shift + *further),
            Mark::Robot { marks, .. } => self.marks(marks, shift),
        };
        all.iter().map(&mut write).collect()
    }
}
