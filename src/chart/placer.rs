//! Finding room for a label among the lines, the marks and the other labels.

use super::Point;
use super::rect::Rect;

/// The steps, each way, in which a whole plot is searched.
const STEPS: i32 = 40;

/// What has been drawn so far.
pub struct Placer {
    /// Where a label may stand.
    bounds: Rect,
    /// What it keeps from any line.
    clearance: f64,
    strokes: Vec<[Point; 2]>,
    /// Dots, bars and labels.
    taken: Vec<Rect>,
}

impl Placer {
    pub fn new(bounds: Rect, clearance: f64) -> Self {
        Self { bounds, clearance, strokes: Vec::new(), taken: Vec::new() }
    }

    pub fn avoid(&mut self, path: &[Point]) {
        self.strokes.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
        self.taken.extend(
            path.first().filter(|_| path.len() == 1).map(|&at| Rect::around(at, self.clearance)),
        );
    }

    pub fn take(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn is_clear(&self, rect: &Rect) -> bool {
        let grown = rect.grown(self.clearance);
        !self.taken.iter().any(|other| other.meets(rect))
            && !self.strokes.iter().any(|&stroke| grown.is_crossed(stroke))
    }

    pub fn admits(&self, rect: &Rect) -> bool {
        self.bounds.holds(rect) && self.is_clear(rect)
    }

    /// The clear place that is closest to what is labelled, and the stroke that leads from the one
    /// to the other without passing through any of the `labels`. On a line of the `grid`
    /// it would seem to name that line, so such places come last.
    pub fn nearest(
        &self,
        subject: Rect,
        extent: Point,
        labels: &[Rect],
        grid: &[f64],
    ) -> Option<(Rect, [Point; 2])> {
        let Rect { left, top, right, bottom } = self.bounds;
        let shares = || (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let slack = (right - left - extent.0, bottom - top - extent.1);
        let corners =
            shares().flat_map(|x| shares().map(move |y| (left + x * slack.0, top + y * slack.1)));
        let mut places = Vec::from_iter(corners.map(|corner| {
            let rect = Rect::at(corner, extent);
            let from = subject.nearest(rect.middle());
            (rect, [from, rect.grown(self.clearance).nearest(from)])
        }));
        let length = |[from, to]: [Point; 2]| (to.0 - from.0).powi(2) + (to.1 - from.1).powi(2);
        let is_on_grid = |rect: &Rect| grid.iter().any(|y| (rect.top..rect.bottom).contains(y));
        places.sort_by(|a, b| {
            is_on_grid(&a.0).cmp(&is_on_grid(&b.0)).then(length(a.1).total_cmp(&length(b.1)))
        });
        places.into_iter().find(|(rect, leader)| {
            self.admits(rect) && !labels.iter().any(|label| label.is_crossed(*leader))
        })
    }
}
