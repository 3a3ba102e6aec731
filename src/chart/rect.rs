//! Rectangles on the picture.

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

    pub fn around(centre: Point, reach: f64) -> Self {
        Self::between(centre, centre).grown(reach)
    }

    pub fn grown(self, by: f64) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - by, top: top - by, right: right + by, bottom: bottom + by }
    }

    pub fn middle(&self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    /// Its own point that lies closest to another.
    pub fn nearest(&self, (x, y): Point) -> Point {
        (x.max(self.left).min(self.right), y.max(self.top).min(self.bottom))
    }

    pub fn holds(&self, other: &Self) -> bool {
        let is_across = self.left <= other.left && other.right <= self.right;
        is_across && self.top <= other.top && other.bottom <= self.bottom
    }

    pub fn meets(&self, other: &Self) -> bool {
        let is_across = self.left < other.right && other.left < self.right;
        is_across && self.top < other.bottom && other.top < self.bottom
    }

    /// Whether a straight stroke passes through it: then their spans meet, and its corners lie on
    /// both sides of the stroke.
    pub fn is_crossed(&self, [from, to]: [Point; 2]) -> bool {
        let side = |x: f64, y: f64| (to.0 - from.0) * (y - from.1) - (to.1 - from.1) * (x - from.0);
        let sides = || {
            [self.left, self.right]
                .into_iter()
                .flat_map(|x| [side(x, self.top), side(x, self.bottom)])
        };
        self.meets(&Self::between(from, to))
            && sides().any(|side| side <= 0.0)
            && sides().any(|side| side >= 0.0)
    }
}
