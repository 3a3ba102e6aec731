//! Finding room for a label among the lines and the other labels.

use super::Point;

/// In CSS pixels, with `y` downward.
#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn at((left, top): Point, (width, height): Point) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    pub fn around((x, y): Point, reach: f64) -> Self {
        Self::between((x - reach, y - reach), (x + reach, y + reach))
    }

    fn holds(&self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn meets(&self, other: &Self) -> bool {
        let is_across = self.left < other.right && other.left < self.right;
        is_across && self.top < other.bottom && other.top < self.bottom
    }
}

/// For a backend that cannot measure text, and so errs on the wide side.
pub fn estimate_width(text: &str, size: f64) -> f64 {
    let width = |letter: char| match letter {
        ' ' | '.' | ',' | 'i' | 'l' | 't' | 'f' | 'r' | '(' | ')' => 0.38,
        'm' | 'w' | '%' | 'M' | 'W' => 0.95,
        _ => 0.64,
    };
    text.chars().map(width).sum::<f64>() * size
}

/// Breaks text between words into lines no wider than `room`.
pub fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let fits = |line: &&mut String| estimate_width(&format!("{line} {word}"), size) <= room;
        match lines.last_mut().filter(fits) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

pub struct Placer {
    pub plot: Rect,
    pub ink: Vec<Point>,
    pub placed: Vec<Rect>,
}

impl Placer {
    pub fn avoid(&mut self, path: &[Point]) {
        for pair in path.windows(2) {
            let ((x, y), (dx, dy)) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
            let steps = (dx.abs().max(dy.abs()) / 3.0).ceil().max(1.0);
            let shares = (0..=steps as usize).map(|step| step as f64 / steps);
            self.ink.extend(shares.map(|share| (x + share * dx, y + share * dy)));
        }
    }

    /// The first of the least cluttered places, and whether it is clear of everything.
    pub fn find(&self, candidates: impl IntoIterator<Item = Rect>) -> Option<(Rect, bool)> {
        let is_inside = |rect: &Rect| {
            self.plot.holds((rect.left, rect.top)) && self.plot.holds((rect.right, rect.bottom))
        };
        let is_free = |rect: &Rect| !self.placed.iter().any(|other| other.meets(rect));
        let clutter = |rect: &Rect| self.ink.iter().filter(|&&point| rect.holds(point)).count();
        let best = candidates.into_iter().filter(is_inside).filter(is_free).min_by_key(clutter)?;
        Some((best, clutter(&best) == 0))
    }
}
