//! The labels of rules and markers. None is written over a line, a mark or another label.

use super::painter::{Drawn, Type};
use super::placer::Placer;
use super::plot::Plot;
use super::rect::Rect;
use super::{Axis, Direction, Layer, Point, Tone};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

/// A label is set smaller before it is moved away from what it names.
const SIZES: [f64; 2] = [1.0, 0.85];
/// How many places are tried along each side of a rule.
const STATIONS: i32 = 32;

impl<B: DrawingBackend> Plot<'_, B> {
    /// Rules choose their places first, and then the markers from the top down. A label with no
    /// room beside its subject stands further off, at the end of a thin stroke; but a minor one is
    /// then left out, as is any in a plot that has no room at all.
    pub fn draw_labels(&self) -> Drawn<B> {
        let (mut placer, mut labels) = (self.obstacles(), Vec::new());
        let grid = Vec::from_iter(self.y_ticks.iter().map(|&(at, _)| self.project((0.0, at)).1));
        let mut layers = Vec::from_iter(self.painter.figure.layers.iter().rev());
        layers.sort_by_key(|layer| !matches!(layer, Layer::Rule { .. }));
        for layer in layers {
            let (label, tone, is_bold, [from, to]) = match *layer {
                Layer::Marker { ref label, at, tone, is_strong } => {
                    (label, tone, is_strong, [self.project(at); 2])
                }
                Layer::Rule { ref label, direction, at, .. } => {
                    (label, Tone::Ink, false, self.rule_ends(direction, at))
                }
                _ => continue,
            };
            if label.is_empty() {
                continue;
            }
            let styles = SIZES.map(|share| Type { size: share * self.plain.size, tone, is_bold });
            let extent = |style: Type| (self.painter.width(label, style), 1.1 * style.size);
            let beside = styles.into_iter().find_map(|style| {
                Some((self.place_beside(layer, extent(style), &placer)?, style, None))
            });
            let apart = || {
                let (subject, style) = (Rect::between(from, to), styles[1]);
                let (rect, leader) = placer.nearest(subject, extent(style), &labels, &grid)?;
                Some((rect, style, Some(leader)))
            };
            let found = beside.or_else(|| (tone != Tone::Muted).then(apart)?);
            let Some((rect, style, leader)) = found else { continue };
            if let Some(leader) = leader {
                self.painter.path(&leader, Tone::Muted, 0.75, false)?;
                if let Layer::Rule { .. } = layer {
                    self.painter.disc(leader[0], 0.16 * self.plain.size, Tone::Ink, 1.0)?;
                }
                placer.avoid(&leader);
            }
            placer.take(rect.grown(0.1 * style.size));
            labels.push(rect);
            self.painter.text(label, (rect.left, rect.middle().1), HPos::Left, style)?;
        }
        Ok(())
    }

    /// Pale grounds, bands and clouds may lie under a label.
    fn obstacles(&self) -> Placer {
        let size = self.plain.size;
        let mut placer = Placer::new(self.rect.grown(0.2 * size), 0.15 * size);
        let Axis { from, to, .. } = self.painter.figure.y;
        if from <= 0.0 && 0.0 <= to {
            placer.avoid(&self.rule_ends(Direction::Horizontal, 0.0));
        }
        let dot = |at, radius: f64| Rect::around(self.project(at), radius * size);
        for layer in &self.painter.figure.layers {
            match *layer {
                Layer::Line { ref points, .. }
                | Layer::Dashes { ref points, .. }
                | Layer::Area { high: ref points, .. } => {
                    let runs = points.split(|(x, y)| x.is_nan() || y.is_nan());
                    runs.for_each(|run| placer.avoid(&self.path(run)));
                }
                Layer::Strokes { ref ends, .. } => {
                    ends.iter().for_each(|ends| placer.avoid(&self.path(ends)));
                }
                Layer::Rule { direction, at, .. } => placer.avoid(&self.rule_ends(direction, at)),
                Layer::Dots { ref points, .. } => {
                    points.iter().for_each(|&at| placer.take(dot(at, 0.25)));
                }
                Layer::Bars { ref points, width, .. } => {
                    for &(x, y) in points.iter().filter(|(_, y)| !y.is_nan()) {
                        let [foot, head] = [(x - width / 2.0, 0.0), (x + width / 2.0, y)];
                        placer.take(Rect::between(self.project(foot), self.project(head)));
                    }
                }
                Layer::Marker { at, is_strong, .. } => {
                    placer.take(dot(at, if is_strong { 0.6 } else { 0.4 }));
                }
                Layer::Ending { at, .. } => placer.take(dot(at, 0.5)),
                Layer::Region { .. }
                | Layer::Band { .. }
                | Layer::Bubbles { .. }
                | Layer::Cloud { .. } => {}
            }
        }
        placer
    }

    /// The best clear place right beside a rule or a marker.
    fn place_beside(&self, layer: &Layer, extent: Point, placer: &Placer) -> Option<Rect> {
        let ((width, height), plot, gap) = (extent, self.rect, 0.25 * self.plain.size);
        let at_corner = |corner| Rect::at(corner, extent);
        // From the two ends of a rule toward its middle.
        let stations = (0..=STATIONS).map(|step| {
            let share = f64::from(step / 2) / f64::from(STATIONS);
            if step % 2 == 0 { share } else { 1.0 - share }
        });
        match *layer {
            Layer::Rule { direction: Direction::Horizontal, at, labels_below, .. } => {
                let y = self.project((0.0, at)).1;
                let (above, below) = (y - gap - height, y + gap);
                let sides = if labels_below { [below, above] } else { [above, below] };
                let (from, slack) = (plot.left + gap, plot.right - plot.left - width - 3.0 * gap);
                let along = |y| stations.clone().map(move |share| (from + slack * share, y));
                let mut places = sides.into_iter().flat_map(along).map(at_corner);
                places.find(|rect| placer.admits(rect) && self.is_next_to(layer, rect))
            }
            Layer::Rule { direction: Direction::Vertical, at, labels_below, .. } => {
                let x = self.project((at, 0.0)).0;
                let (left, right) = (x - 1.6 * gap - width, x + 1.6 * gap);
                let sides = if labels_below { [left, right] } else { [right, left] };
                // Above the plot, and above the topmost number of its axis.
                let head = sides.map(|x| at_corner((x, plot.top - 1.9 * gap - height)));
                let slack = plot.bottom - plot.top - height;
                let along = |x| stations.clone().map(move |share| (x, plot.top + slack * share));
                let within = sides.into_iter().flat_map(along).map(at_corner);
                let head =
                    head.into_iter().filter(|rect| self.room.holds(rect) && placer.is_clear(rect));
                let mut places = head.chain(within.filter(|rect| placer.admits(rect)));
                places.find(|rect| self.is_next_to(layer, rect))
            }
            Layer::Marker { at, .. } => {
                let ((x, y), reach) = (self.project(at), 2.8 * gap);
                let (above, level, below) = (y - reach - height, y - height / 2.0, y + reach);
                let (left, middle, right) = (x - reach - width, x - width / 2.0, x + reach);
                let aside = [right, left].map(|x| [(x, level), (x, above), (x, below)]);
                let ends = [x, x - width].map(|x| [(x, above), (x, below)]);
                let corners = [
                    &[(middle, above), (middle, below)],
                    aside.as_flattened(),
                    ends.as_flattened(),
                ];
                corners.concat().into_iter().map(at_corner).find(|rect| placer.admits(rect))
            }
            _ => None,
        }
    }

    /// Whether no other rule runs between a rule and its label, which would seem to be that one's.
    fn is_next_to(&self, rule: &Layer, label: &Rect) -> bool {
        let Layer::Rule { direction, at: own, .. } = *rule else { return true };
        let across = |(x, y): Point| if direction == Direction::Horizontal { y } else { x };
        let [start, end] = [self.project((own, own)), label.middle()].map(across);
        !self.painter.figure.layers.iter().any(|other| match *other {
            Layer::Rule { direction: way, at, .. } if way == direction => {
                let other = across(self.project((at, at)));
                (other - start) * (other - end) < 0.0
            }
            _ => false,
        })
    }
}
