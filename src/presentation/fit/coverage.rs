//! Which series were observed in which years.

use super::compositions::STAND_INS;
use super::series::Observed;
use super::view::{View, chapter, counted};
use crate::chart::{Axis, Column, Figure, Layer, Point, Tone};
use crate::presentation::{Chapter, vocabulary::period};

/// So many lanes fill a figure of the usual height.
const USUAL_LANES: f64 = 8.0;
/// A taller figure would be more than a browser can draw.
const MOST_LANES: usize = 40;
const KINDS: [(&str, Tone); 4] = [
    ("Removals", Tone::Fishing),
    ("Indices", Tone::Stock),
    ("Samples", Tone::Series(2)),
    ("Stand-ins", Tone::Muted),
];

struct Lane {
    name: String,
    tone: Tone,
    years: Vec<f64>,
}

impl View<'_> {
    pub fn coverage(&self, removals: &[Observed], indices: &[Observed]) -> Chapter {
        let (mut lanes, samples) = (Vec::new(), &self.fit.samples);
        for series in removals.iter().chain(indices) {
            let years = series.data.years.iter().map(|year| year.year.into()).collect();
            lanes.push(Lane { name: series.title(), tone: series.tone, years });
        }
        for series in samples {
            let years = series.rows.iter().map(|row| row.year.into()).collect();
            let (_, tone) = KINDS[2 + usize::from(series.given.is_stand_in)];
            lanes.push(Lane { name: series.title(""), tone, years });
        }
        let (caught, sampled, years) = (removals.len(), samples.len(), self.assessment.years);
        let (indices, span) = (counted(indices.len(), "index", "indices"), period(years));
        let mut opening = format!(
            "The model is fitted to {caught} series of landings or discards, {indices} of abundance, \
             and {sampled} series of ages or lengths, over {span}."
        );
        let seen = lanes[removals.len()..].iter().map(|lane| lane.years[0]).reduce(f64::min);
        if let Some(year) = seen.filter(|&year| year > f64::from(years.first)) {
            opening += &format!(" Before {year}, only removals are known.");
        }
        let pages = lanes.chunks(MOST_LANES).enumerate();
        let figures = pages.map(|(page, lanes)| self.lanes(page, lanes)).collect();
        let warnings = self.stand_ins(STAND_INS);
        Chapter { warnings, figures, ..chapter("coverage", "What was observed", opening) }
    }

    fn lanes(&self, page: usize, lanes: &[Lane]) -> Figure {
        let row = |(lane, y): (&Lane, u32)| lane.years.iter().map(|&x| (x, y.into())).collect();
        let places: Vec<Vec<Point>> = lanes.iter().zip(0..).map(row).collect();
        let dots = |(lane, points): (&Lane, _)| Layer::Dots { points, tone: lane.tone };
        let rows = lanes.iter().flat_map(|lane| lane.years.iter().map(move |&year| (lane, year)));
        let spans = lanes.iter().map(|Lane { name, years, .. }| {
            let count = counted(years.len(), "year", "years");
            format!("{name}, {count} from {} to {}.", years[0], years[years.len() - 1])
        });
        let used = KINDS.iter().filter(|(_, tone)| lanes.iter().any(|lane| lane.tone == *tone));
        let id = format!("coverage-{}", page + 1);
        let (x, y) = (self.year_axis().padded(0.6), Axis::lanes(lanes.len()));
        Figure {
            alternative: spans.collect::<Vec<_>>().join(" "),
            layers: lanes.iter().zip(places.clone()).map(dots).collect(),
            columns: vec![Column::of("Year", rows.clone().map(|(_, year)| year))],
            row_names: rows.map(|(lane, _)| lane.name.clone()).collect(),
            rows_at: places.concat(),
            legend: used.map(|&(name, tone)| (name.to_owned(), tone)).collect(),
            lanes: lanes.iter().map(|lane| lane.name.clone()).collect(),
            tallness: Some(((lanes.len() as f64 + 2.0) / (USUAL_LANES + 2.0)).max(0.7)),
            ..self.figure(&id, "Years with data", "A dot for each year.", x, y)
        }
    }
}
