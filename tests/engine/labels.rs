//! No label of a chart is written over a line, a dot or another text.

use otolith::chart::{Figure, Frame, Layer, Point, draw};
use otolith::presentation::{Request, Selection, View, comparison};
use otolith::study::Studies;
use plotters::prelude::SVGBackend;
use rand::{RngExt, SeedableRng};
use std::path::Path;

/// The backend's pixels to each of the frame's, so that rounding hides nothing.
const SCALE: f64 = 10.0;
const GRID_AND_PAPER: [&str; 2] = ["#E4E1D9", "#FBFAF7"];

/// What the public's views show of every bundled stock, and the chart that compares them.
fn figures() -> Vec<Figure> {
    let folders = Path::new("stocks").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let (mut figures, mut fits) = (Vec::new(), Vec::new());
    let pin = |query: &str| form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    let pins = Vec::from(["rule=closure", "rule=rebuild", "rule=catch&catch=200"].map(pin));
    for path in folders.chain(["stocks/red-grouper/production.inp".into()]) {
        let studies = Studies::new(otolith::open_paths(&[path]).unwrap());
        fits.extend(studies.base().results().ok().cloned());
        let request = Request { replicates: 50, pins: pins.clone(), ..Request::default() };
        let selection = Selection::new(&studies, &request);
        let views = [View::Status, View::WhatIf, View::CatchLimits, View::Assumptions]
            .map(|view| selection.content(view));
        figures
            .extend(views.into_iter().flat_map(|view| view.chapters).flat_map(|one| one.figures));
    }
    figures.push(comparison(&Vec::from_iter(&fits)));
    figures
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    let (_, rest) = element.split_once(&format!(" {name}=\"")).unwrap_or_default();
    rest.split('"').next().unwrap()
}

fn number(element: &str, name: &str) -> f64 {
    attribute(element, name).parse::<f64>().unwrap() / SCALE
}

/// What an SVG holds, in the frame's pixels.
struct Picture {
    /// Each with its top left and bottom right corners.
    texts: Vec<(String, [Point; 2])>,
    /// Points along every line, and around every solid dot.
    ink: Vec<Point>,
}

impl Picture {
    /// `letter` is the width of each letter over the size of its type.
    fn of(figure: &Figure, frame: &Frame, letter: f64) -> Self {
        let width = |text: &str, size: f64| letter * size * text.chars().count() as f64;
        let measure = |text: &str, font: &str| {
            Some(width(text, font.split(' ').nth(1)?.trim_end_matches("px").parse().ok()?))
        };
        let mut svg = String::new();
        draw(SVGBackend::with_string(&mut svg, frame.pixels()), figure, frame, &measure).unwrap();
        let (mut texts, mut ink) = (Vec::new(), Vec::new());
        for element in svg.split('<') {
            if element.starts_with("text ") {
                let text = element.split_once('>').unwrap().1.trim().replace("&apos;", "'");
                // Plotters writes a smaller size than it is given.
                let size = 1.24 * number(element, "font-size");
                let (width, y) = (width(&text, size), number(element, "y"));
                let anchor = ["start", "middle", "end"]
                    .iter()
                    .position(|&at| at == attribute(element, "text-anchor"));
                let left = number(element, "x") - width * anchor.unwrap() as f64 / 2.0;
                texts.push((text, [(left, y - 0.45 * size), (left + width, y + 0.45 * size)]));
            } else if element.starts_with("polyline ")
                && !GRID_AND_PAPER.contains(&attribute(element, "stroke"))
            {
                let numbers =
                    attribute(element, "points").split([' ', ',']).flat_map(str::parse::<f64>);
                let numbers = Vec::from_iter(numbers.map(|number| number / SCALE));
                for ends in numbers.windows(4).step_by(2) {
                    let (dx, dy) = (ends[2] - ends[0], ends[3] - ends[1]);
                    let steps = (dx.abs() + dy.abs()).ceil().max(1.0);
                    let shares = (0..=steps as usize).map(|step| step as f64 / steps);
                    ink.extend(shares.map(|share| (ends[0] + share * dx, ends[1] + share * dy)));
                }
            } else if element.starts_with("circle ")
                && attribute(element, "opacity") == "1"
                && !GRID_AND_PAPER.contains(&attribute(element, "fill"))
            {
                let [x, y, r] = ["cx", "cy", "r"].map(|name| number(element, name));
                ink.extend([(x - r, y), (x + r, y), (x, y - r), (x, y + r)]);
            }
        }
        Self { texts, ink }
    }
}

#[test]
fn labels_cross_nothing_and_none_that_matters_is_lost_on_a_phone_or_a_desktop() {
    let (mut random, mut checked) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), 0);
    let screens = [(290.0..360.0, 200.0..280.0, 12.0), (500.0..900.0, 280.0..440.0, 15.0)];
    for figure in figures() {
        for (widths, heights, text_size) in screens.iter().cycle().take(12).cloned() {
            let (width, height) = (random.random_range(widths), random.random_range(heights));
            let frame = Frame {
                width,
                height,
                text_size,
                scale: SCALE,
                is_dark: false,
                stands_alone: false,
            };
            let Picture { texts, ink } =
                Picture::of(&figure, &frame, random.random_range(0.45..0.62));
            for layer in &figure.layers {
                let (label, is_minor) = match layer {
                    Layer::Rule { label, .. } | Layer::Ending { value: label, .. } => {
                        (label, false)
                    }
                    Layer::Marker { label, is_strong, .. } => (label, !is_strong),
                    _ => continue,
                };
                let what = format!(
                    "“{label}” in {} at {width:.0} by {height:.0}: {}",
                    figure.id, figure.credit
                );
                let found = texts.iter().rposition(|(text, _)| text == label);
                assert!(found.is_some() || is_minor || label.is_empty(), "lost: {what}");
                let Some(own) = found.filter(|_| !label.is_empty()) else { continue };
                let [(left, top), (right, bottom)] = texts[own].1;
                assert!(
                    left >= 0.0 && top >= 0.0 && right <= width && bottom <= height,
                    "cut: {what}"
                );
                let is_under = |&(x, y): &Point| left < x && x < right && top < y && y < bottom;
                assert!(!ink.iter().any(is_under), "crossed: {what}");
                for (other, (text, [from, to])) in texts.iter().enumerate() {
                    let meets = from.0 < right && left < to.0 && from.1 < bottom && top < to.1;
                    assert!(other == own || !meets, "over “{text}”: {what}");
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 1000, "only {checked} labels were seen");
}
