//! Type sizes, and how much room text takes.

use super::marks::{Ink, Spot, spot};
use crate::render::escape::pdflatex_knows;
use crate::text::{filled, printable};

/// The least size of any text, in points.
pub(super) const SMALL: f64 = 7.0;
pub(super) const NORMAL: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub ink: Ink,
    pub bold: bool,
    pub centered: bool,
    /// pdfLaTeX prints a letter that it lacks as its code point, which takes more room.
    pub is_for_tex: bool,
}

impl Font {
    pub fn new(size: f64, ink: Ink) -> Self {
        Self { size, ink, bold: false, centered: false, is_for_tex: false }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn centered(self) -> Self {
        Self { centered: true, ..self }
    }

    pub fn line_height(self) -> f64 {
        self.size * 1.25
    }

    /// Of a text that has the middle of its height at this spot.
    pub fn baseline(self, middle: Spot) -> Spot {
        spot(middle.x, middle.y + 0.35 * self.size)
    }

    /// Enough for Helvetica and for Computer Modern, since the reader's document picks the face.
    pub fn width(self, text: &str) -> f64 {
        let ems = |character: char| match character {
            'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | '!' => 0.32,
            ' ' => 0.37,
            'f' | 'r' | 't' | 'I' | '(' | ')' | '[' | ']' | '-' => 0.44,
            'm' | 'w' | '≈' | '×' | '+' | '=' | '<' | '>' | '#' | '&' => 0.89,
            'M' | 'W' | '%' | '@' | '√' | '→' | '…' | '—' => 1.1,
            'a' | 'c' | 'e' | 'o' | 's' | 'z' => 0.54,
            'a'..='z' | '0'..='9' | '/' | '–' | 'π' => 0.58,
            _ if pdflatex_knows(character) => 0.82,
            _ if self.is_for_tex => 5.2,
            _ => 1.0,
        };
        text.chars().map(ems).sum::<f64>() * self.size * if self.bold { 1.12 } else { 1.0 }
    }

    pub fn extent(self, text: &str) -> Spot {
        spot(self.width(text), self.size + 1.0)
    }

    /// Breaks at spaces, but not inside brackets or before a number if that can be helped, and
    /// inside a word only if that is wider than a line.
    pub fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let (text, fits) = (printable(text), |line: &str| self.width(line) <= width);
        let words: Vec<&str> = text.split_whitespace().collect();
        let mut depth = 0;
        let is_bound = |word: &&str, next: &&str| {
            depth += word.matches('(').count() as isize - word.matches(')').count() as isize;
            depth > 0 || (next.starts_with(|first: char| first.is_ascii_digit()) && !word.ends_with([',', ';']))
        };
        let units = words.chunk_by(is_bound).flat_map(|phrase| match phrase.join(" ") {
            whole if fits(&whole) => vec![whole],
            _ => phrase.iter().map(|&word| word.into()).collect(),
        });
        let mut lines: Vec<String> = Vec::new();
        for word in units {
            match lines.last_mut().filter(|line| fits(&format!("{line} {word}"))) {
                Some(line) => *line += &format!(" {word}"),
                None => lines.extend(filled(word.chars().map(String::from), "", fits)),
            }
        }
        lines
    }
}
