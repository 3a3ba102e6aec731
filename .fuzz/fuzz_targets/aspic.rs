//! The bytes are an ASPIC input file.

#![no_main]

use otolith::assessment::File;
use otolith::formats::{open_production, plain_tables};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = [File::new("run.inp", bytes)];
    if let Ok(stock) = open_production(&files) {
        let _ = otolith::production::Fit::new(&stock.content);
        let _ = open_production(&plain_tables(&files).unwrap());
    }
});
