//! What went into a production model.

use crate::assessment::Read;
use crate::presentation::vocabulary::unit_in_words;
use crate::presentation::{Cell, Chapter, Table, stock_view::StockView};
use crate::production::Stock;
use crate::study::Estimates;

/// The reader's notes and the defaults that it chose, if there are any.
pub(crate) fn reading_chapter(read: &Read<Stock>) -> Option<Chapter> {
    let rows =
        read.defaults.iter().map(|chosen| vec![&*chosen.name, &chosen.value, &chosen.reason]);
    let defaults = Table::new("Defaults chosen", ["Name", "Value", "Reason"], rows).prose();
    (!read.notes.is_empty() || !read.defaults.is_empty()).then(|| Chapter {
        paragraphs: read.notes.iter().map(ToString::to_string).collect(),
        tables: [defaults].into_iter().filter(|table| !table.rows.is_empty()).collect(),
        ..Chapter::new("reading", "Notes on the input")
    })
}

/// The catch and the indices as they were read, a row for each year.
pub(crate) fn data_chapter(stock: &Stock) -> Chapter {
    let rows = stock.years.iter().zip(&stock.catch).map(|(year, &catch)| {
        let readings = stock.indices.iter().map(|index| &index.readings);
        let values = readings.map(|all| Some(all.iter().find(|seen| seen.year == year)?.value));
        let cells = [Some(catch)].into_iter().chain(values).map(|x| Some(Cell::significant(x?, 4)));
        [year.into()].into_iter().chain(cells.map(Cell::from)).collect()
    });
    let unit = stock.unit.map_or("the input's own unit", unit_in_words);
    let header = ["Year", "Catch"].into_iter().chain(stock.indices.iter().map(|one| &*one.name));
    let table = Table::new(format!("With catch in {unit}"), header, rows);
    Chapter { tables: vec![table], ..Chapter::new("data", "Catch and indices") }
}

impl StockView<'_> {
    pub fn production_data(&self) -> Option<Chapter> {
        let Estimates::Production { read, .. } = self.estimates else { return None };
        Some(data_chapter(&read?.content))
    }
}
