//! The bytes are a whole workbook, or the part of one that a zip's checksum would otherwise shield:
//! an `.xlsx` sheet, an `.ods` content, or an `.xls` stream.
#![no_main]

use otolith::assessment::File;
use otolith::formats::read_sheets;
use otolith::formats::write::zip;
use std::io::{Cursor, Write};

fn xlsx(sheet: &[u8]) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        let link = format!(r#"<Relationship Id="a" Type="/relationships/{kind}" Target="{target}"/>"#);
        format!("<Relationships>{link}</Relationships>")
    };
    let book = r#"<workbook><sheets><sheet name="removals" r:id="a"/></sheets></workbook>"#;
    let parts = [
        File::new("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        File::new("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml")),
        File::new("xl/workbook.xml", book),
        File::new("xl/worksheets/a.xml", sheet),
    ];
    zip(&parts).unwrap()
}

fn xls(stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let book = match bytes {
        [b'<', b'w', ..] => xlsx(bytes),
        [b'<', ..] => zip(&[File::new("content.xml", bytes)]).unwrap(),
        [9, 8, ..] => xls(bytes),
        _ => bytes.to_vec(),
    };
    let _ = read_sheets(&[File::new("removals.xlsx", book)]);
});
