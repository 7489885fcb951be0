//! A line plot of measured values against the values of a key.

use super::font::{Font, NORMAL, SMALL};
use super::marks::{Figure, Ink, Mark, Spot, Style, spot};
use super::svg;

const WIDTH: f64 = 400.0;
const TOP: f64 = 22.0;
const BASE: f64 = 190.0;
/// Values that differ by more than this factor get a logarithmic axis.
const MAX_LINEAR_RATIO: f64 = 50.0;

pub(crate) struct Plot {
    pub title: String,
    /// What is along each axis.
    pub across: String,
    pub up: String,
    /// They are spaced evenly.
    pub places: Vec<String>,
    pub series: Vec<Series>,
    /// What the values show, since the picture is used without its page.
    pub footnote: String,
}

pub(crate) struct Series {
    pub label: String,
    /// One for each place, if it is finite and known.
    pub values: Vec<Option<f64>>,
}

struct Axis {
    ticks: Vec<f64>,
    is_logarithmic: bool,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (least, most) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(1.0, f64::max));
        let powers = || std::iter::successors(Some(1.0), |power| Some(power * 10.0));
        if least >= 1.0 && most / least > MAX_LINEAR_RATIO {
            let ticks = powers().skip_while(|power| power * 10.0 <= least).take_while(|power| power / 10.0 < most);
            return Self { ticks: ticks.collect(), is_logarithmic: true };
        }
        let mut steps = powers().flat_map(|power| [power, 2.0 * power, 5.0 * power]);
        let step = steps.find(|step| step * 6.0 >= most).unwrap_or(most);
        let ticks = (0..=(most / step).ceil() as u32).map(|count| f64::from(count) * step);
        Self { ticks: ticks.collect(), is_logarithmic: false }
    }

    fn height(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_logarithmic { value.ln() } else { value };
        let (low, high) = (scaled(self.ticks[0]), scaled(self.ticks[self.ticks.len() - 1]));
        BASE - (BASE - TOP) * (scaled(value) - low) / (high - low)
    }
}

/// Each series has its own ink and its own marker, so that it reads in black and white too.
fn marker(series: usize, center: Spot) -> Mark {
    let style = Style::line(ink(series), 1.0).filled(if series % 8 < 4 { ink(series) } else { Ink::WHITE });
    let polygon = |arms: &[(f64, f64)]| Mark::polygon(center, arms, style);
    match series % 4 {
        0 => Mark::Circle { center, radius: 2.4, style },
        1 => polygon(&[(-2.2, -2.2), (2.2, -2.2), (2.2, 2.2), (-2.2, 2.2)]),
        2 => polygon(&[(0.0, -2.8), (2.6, 2.0), (-2.6, 2.0)]),
        _ => polygon(&[(0.0, -3.0), (3.0, 0.0), (0.0, 3.0), (-3.0, 0.0)]),
    }
}

fn ink(series: usize) -> Ink {
    [Ink::BLUE, Ink::ACCENT, Ink::GREEN, Ink::BLACK][series % 4]
}

impl Plot {
    pub fn to_svg(&self) -> String {
        let axis = Axis::over(self.series.iter().flat_map(|series| &series.values).flatten().copied());
        let (small, normal) = (Font::new(SMALL, Ink::GREY), Font::new(NORMAL, Ink::BLACK));
        let tick_label = |tick: f64| if tick < 1e6 { tick.to_string() } else { format!("{tick:e}") };
        let left = 12.0 + axis.ticks.iter().map(|&tick| small.width(&tick_label(tick))).fold(0.0, f64::max);
        let pitch = (WIDTH - 8.0 - left) / self.places.len() as f64;
        let x = |place: usize| left + pitch * (place as f64 + 0.5);
        let scale = if axis.is_logarithmic { " (logarithmic)" } else { "" };
        let mut marks = vec![Mark::text(spot(6.0, 9.0), format!("{}{scale}", self.up), normal)];
        for (index, &tick) in axis.ticks.iter().enumerate() {
            let (y, label) = (axis.height(tick), tick_label(tick));
            marks.push(Mark::line(spot(left, y), spot(WIDTH - 8.0, y), Style::line(Ink::PALE, 0.6)));
            let is_labelled = index % axis.ticks.len().div_ceil(16) == 0;
            marks.extend(is_labelled.then(|| Mark::text(spot(left - 4.0 - small.width(&label), y), &label, small)));
        }
        let widest = self.places.iter().map(|place| small.width(place) + 3.0).fold(0.0, f64::max);
        let labelled = self.places.iter().enumerate().step_by((widest / pitch).ceil().max(1.0) as usize);
        marks.extend(labelled.map(|(place, label)| Mark::text(spot(x(place), BASE + 9.0), label, small.centered())));
        marks.push(Mark::text(spot((left + WIDTH) / 2.0, BASE + 20.0), &self.across, normal.centered()));

        let mut y = BASE + 34.0;
        for (index, series) in self.series.iter().enumerate() {
            let line = Style::line(ink(index), 1.0);
            let at = |(place, value): (usize, &Option<f64>)| value.map(|value| spot(x(place), axis.height(value)));
            let spots: Vec<Option<Spot>> = series.values.iter().enumerate().map(at).collect();
            marks.extend(spots.windows(2).filter_map(|pair| Some(Mark::line(pair[0]?, pair[1]?, line))));
            marks.extend(spots.into_iter().flatten().map(|center| marker(index, center)));
            marks.extend([Mark::line(spot(left, y), spot(left + 18.0, y), line), marker(index, spot(left + 9.0, y))]);
            for text in normal.wrap(&series.label, WIDTH - left - 32.0) {
                marks.push(Mark::text(spot(left + 24.0, y), text, normal));
                y += 11.0;
            }
        }
        for text in small.wrap(&self.footnote, WIDTH - 12.0) {
            marks.push(Mark::text(spot(6.0, y + 3.0), text, small));
            y += 9.0;
        }
        svg::document(&Figure { size: spot(WIDTH, y + 4.0), marks }, &self.title, false)
    }
}
