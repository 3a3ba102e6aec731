//! One table of a small stock is replaced: that whose header the bytes start most like.
#![no_main]

use otolith::assessment::File;
use otolith::formats::tables::sensitivity;
use otolith::formats::{Sheet, load, open_catch_age, table_name};
use otolith::model::Model;
use std::sync::LazyLock;

static STOCK: LazyLock<Vec<File>> = LazyLock::new(|| {
    load(&[concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/saved/version-1")]).unwrap()
});
static HEADERS: LazyLock<Vec<File>> =
    LazyLock::new(|| Sheet::blanks().iter().map(Sheet::file).chain(STOCK.clone()).collect());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let likeness = |file: &&File| file.bytes.iter().zip(bytes).take_while(|(a, b)| a == b).count();
    // The length settles a tie.
    let tables = HEADERS.iter().cycle().skip(bytes.len() % HEADERS.len()).take(HEADERS.len());
    let table = File::new(&tables.max_by_key(likeness).unwrap().name, bytes);
    if let Ok(sheet) = Sheet::read(&table) {
        let _ = Sheet::read(&sheet.file());
    }
    let mut files = STOCK.clone();
    files.retain(|file| table_name(&file.name) != table_name(&table.name));
    files.push(table);
    if let Ok(opened) = open_catch_age(&files) {
        let values = opened.assessment.values();
        Model::new(&opened.assessment).gradient(&values);
        if let Ok(sensitivities) = sensitivity::read(&opened, &values) {
            sensitivities.runs.iter().take(3).for_each(|run| drop(run.apply(&opened)));
        }
    }
});
