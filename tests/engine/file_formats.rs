//! However the tables were saved, they give the same assessment.

use crate::support::Tables;
use otolith::input::{File, read_files};
use otolith::report::zip;

fn by_line(text: &str, change: impl Fn(usize, &str) -> String) -> Vec<u8> {
    text.lines()
        .enumerate()
        .map(|(index, line)| change(index, line) + "\n")
        .collect::<String>()
        .into()
}

fn by_cell(text: &str, change: impl Fn(&str) -> String) -> Vec<u8> {
    by_line(text, |_, line| line.split(',').map(&change).collect::<Vec<_>>().join(","))
}

fn with_decimal_commas(text: &str) -> Vec<u8> {
    let cell = |cell: &str| {
        if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { cell.to_owned() }
    };
    by_line(text, |_, line| line.split(',').map(cell).collect::<Vec<_>>().join(";"))
}

type Saving = fn(&str) -> Vec<u8>;

const SAVINGS: [(&str, Saving); 15] = [
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16", |text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    ("UTF-16 unmarked", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ("Windows line ends", |text| text.replace('\n', "\r\n").into()),
    ("Mac line ends", |text| text.trim_end().replace('\n', "\r").into()),
    ("tabs", |text| text.replace(',', "\t").into()),
    ("semicolons and decimal commas", with_decimal_commas),
    ("quotes", |text| by_cell(text, |cell| format!("\"{cell}\""))),
    ("spaces", |text| by_cell(text, |cell| format!(" {cell} "))),
    ("NA", |text| by_cell(text, |cell| if cell.is_empty() { "NA" } else { cell }.to_owned())),
    ("2018.0", |text| {
        by_cell(text, |cell| {
            if cell.parse::<u32>().is_ok() { format!("{cell}.0") } else { cell.to_owned() }
        })
    }),
    ("a title and empty rows", |text| {
        format!("Table 3: the fleet\n\n{}", text.replace('\n', ",,\n,,,\n")).into()
    }),
    ("a header in capitals", |text| {
        by_line(text, |index, line| {
            if index == 0 { line.to_uppercase().replace('_', " ") } else { line.to_owned() }
        })
    }),
    ("R's row names", |text| {
        by_line(text, |index, line| {
            format!("\"{}\",{line}", if index == 0 { String::new() } else { index.to_string() })
        })
    }),
    ("columns reversed", |text| {
        by_line(text, |_, line| line.rsplit(',').collect::<Vec<_>>().join(","))
    }),
];

#[test]
fn every_way_of_saving_reads_alike() {
    let tables = Tables::example();
    for (way, save) in SAVINGS {
        let files: Vec<File> = tables
            .0
            .iter()
            .map(|(name, text)| File::new(format!("{name}.csv"), save(text)))
            .collect();
        let opened = read_files(&files).unwrap_or_else(|problems| panic!("{way}: {problems}"));
        assert!(opened.assessment == tables.open().assessment, "{way}");
    }
}

#[test]
fn rows_may_come_in_any_order() {
    let mut tables = Tables::example();
    for (_, text) in tables.0.iter_mut().filter(|(name, _)| name != "fleets") {
        let mut lines: Vec<&str> = text.lines().collect();
        lines[1..].reverse();
        *text = lines.join("\n");
    }
    assert_eq!(tables.open().assessment, Tables::example().open().assessment);
}

#[test]
fn a_zip_may_hold_a_folder_and_what_macos_adds() {
    let renamed = Tables::example().0.into_iter().flat_map(|(name, text)| {
        let name = name.replace("life_history", "Life History (1)");
        [
            File::new(format!("my stock/{name}.CSV"), text),
            File::new(format!("__MACOSX/my stock/._{name}.CSV"), [0, 5, 22]),
        ]
    });
    let archive = File::new("stock.zip", zip(&renamed.collect::<Vec<_>>()).unwrap());
    assert_eq!(read_files(&[archive]).unwrap().assessment, Tables::example().open().assessment);
}

#[test]
fn thousands_separators_and_code_pages_are_read_when_they_are_plain() {
    let value = |text: &str| {
        Tables::example().cell("removals", 2, "value", text).open().assessment.fleets[0]
            .fished_years()
            .next()
            .unwrap()
            .dead()
    };
    assert_eq!(
        ["\"1,234.5\"", "\"1,234,567\"", "1 234", "1.234", "1.5E+3"].map(value),
        [1234.5, 1_234_567.0, 1234.0, 1.234, 1500.0]
    );

    let mut files = Tables::example().without(&["stock"]).files();
    files.push(File::new(
        "stock.csv",
        b"setting,value\nname,M\xe9rou\nlength_weight_a,1e-8\nlength_weight_b,3\n".to_vec(),
    ));
    let opened = read_files(&files).unwrap();
    assert_eq!(opened.assessment.name, "Mérou");
    assert!(opened.notes[0].cause.contains("windows-1252"));
}

#[test]
fn rows_are_counted_as_an_editor_counts_them() {
    let text = format!(
        "A title\r\n\r\n{}",
        Tables::example().cell("indices", 3, "cv", "x").text("indices").replace('\n', "\r\n\r\n")
    );
    assert_eq!(
        Tables::example().with("indices", text).problems(),
        ["indices.csv, row 7, column cv: \"x\" is not a number"]
    );
}
