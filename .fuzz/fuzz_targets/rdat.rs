//! The bytes are BAM's output, whose syntax is read and whose model is inferred.

#![no_main]

use otolith::assessment::File;
use otolith::formats::{bam, open};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(conversion) = bam::read(&File::new("run.rdat", bytes)) {
        open(&conversion.files).unwrap();
    }
});
