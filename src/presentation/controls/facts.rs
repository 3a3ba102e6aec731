//! The years since the assessment, as the settings or else the stock's own table give them.

use super::address::SINCE;
use super::panel::{Panel, Settings};
use crate::advice::Since;
use crate::assessment::{File, Problem, Problems};
use crate::study::Study;

const DISCARDS_GO_ON: &str = "since.discards_go_on";

/// What every option of a request starts from.
pub struct Facts {
    /// The updates as they were written, sound or not.
    pub table: Option<File>,
    pub since: Result<Since, Problems>,
    /// What their reader left out or had to choose, each said once.
    pub notes: Vec<String>,
}

impl Facts {
    pub fn read(study: &Study, settings: &Settings) -> Self {
        let typed = settings.get(SINCE).map(|text| File::new("updates.csv", text.as_str()));
        let table = typed.or_else(|| study.stock.updates.clone());
        let table = table.filter(|table| !table.bytes.trim_ascii().is_empty());
        let read = table.as_ref().map(|table| study.read_updates(table)).transpose();
        let notes = read.iter().flatten().flat_map(|read| &read.notes);
        let notes = Vec::from_iter(notes.filter(|note| note.row.is_some()));
        let is_first = |(position, note): &(usize, &&Problem)| {
            notes[..*position].iter().all(|earlier| earlier.cause != note.cause)
        };
        let notes =
            notes.iter().enumerate().filter(is_first).map(|(_, note)| note.to_string()).collect();
        let mut since =
            read.map(|read| Since::new(read.map(|read| read.content).unwrap_or_default()));
        let discards_fall = !discards_go_on(&mut Panel::new(settings));
        since.iter_mut().for_each(|since| since.discards_fall = discards_fall);
        Self { table, since, notes }
    }
}

/// The switch for the discards of years in which only landings are given.
pub fn discards_go_on(panel: &mut Panel) -> bool {
    let note = "They keep their latest level, and rise with harder fishing. If not, they fall with the landings too.";
    panel.switch(DISCARDS_GO_ON, "Discards that were not given went on", note, true)
}
