//! Every way of saving, on every table: it reads alike, or gets a message that names the cause.

use crate::support::{Tables, assert_mentions};
use otolith::File;
use otolith::assessment::Opened;
use otolith::formats::workbook::from_csv;
use otolith::formats::{Sheet, load, open_catch_age, read_sheets, table_name};

pub type Rows = Vec<Vec<String>>;

/// The example, with each table that it lacks, and letters that ASCII lacks.
pub fn every_table() -> Tables {
    let spreads: String = (1..=16).map(|age| format!("survey,{age},0.{age}5\n")).collect();
    let example = Tables::example();
    let alternative = example.text("indices").to_owned();
    example
        .replace("stock", "Simulated reef fish", "Mérou rouge")
        .cell("removals", 4, "value", "1234567.5")
        .with("ageing_error", format!("fleet,age,sd\n{spreads}"))
        .with("trimming", "quantity,keep_within,lower,upper\nr0,percentiles,2.5,97.5\nf_reference,values,,1.5\n")
        .with("updates", "fleet,year,kind,value,unit,cv\ncommercial,2025,landings,412345.5,lb,\n,2026,landings,650.25,,\nsurvey,2026,index,1.125,,0.25\n")
        .with("published", "quantity,value,year,source\nssb,1520.5,2020,Table 4\nf,0.25,,Table 5\n")
        .with("provenance", "subject,source,assumption\ngrowth,Table 2,\"None; \"\"as is\"\", then\"\nmaturity,Étude,\n")
        .with("sensitivities", "sensitivity,change,target,value\nLow M,set,natural_mortality,0.15\nOld,table,indices,alternative_old\n")
        .with("alternative_old", alternative)
}

/// All that the files say, with numbers and headings in one spelling.
#[track_caller]
pub fn meaning(way: &str, files: &[File]) -> String {
    let Opened { assessment, uncertainty, scenarios, published, provenance, files, .. } =
        open_catch_age(files).unwrap_or_else(|problems| panic!("{way}: {problems}"));
    let [uncertainty, scenarios] = [
        uncertainty.map(|read| format!("{:?}", read.content)),
        scenarios.map(|read| format!("{:?}", read.content)),
    ]
    .map(|read| read.unwrap_or_else(|problems| panic!("{way}: {problems}")));
    // These reach a run as plain cells.
    let mut cells = Vec::new();
    for sheet in read_sheets(&files).unwrap() {
        if sheet.name == "sensitivities" || sheet.name.starts_with("alternative") {
            cells.extend(cells_of(&sheet));
        }
    }
    cells.sort();
    thread_local!(static EXAMPLE: otolith::Study = otolith::open(&Tables::example().files()).unwrap());
    let updates = files.iter().find(|file| table_name(&file.name) == "updates").map(|file| {
        let read = EXAMPLE.with(|study| study.read_updates(file));
        read.unwrap_or_else(|problems| panic!("{way}: {problems}")).content
    });
    format!("{assessment:?}{uncertainty}{scenarios}{updates:?}{published:?}{provenance:?}{cells:?}")
}

fn cells_of(sheet: &Sheet) -> Vec<String> {
    let headings =
        sheet.header.iter().map(|heading| heading.to_lowercase().replace([' ', '.'], "_"));
    let headings: Vec<String> = headings.collect();
    let rows = sheet.rows.iter().enumerate().flat_map(|(index, row)| {
        let given = headings
            .iter()
            .zip(row)
            .filter(|(heading, cell)| !heading.is_empty() && !["", "NA"].contains(&cell.as_str()));
        given.map(move |(heading, cell)| {
            let cell = cell.parse::<f64>().map_or(cell.to_lowercase(), |number| number.to_string());
            format!("{} {index} {heading} {cell}", sheet.name)
        })
    });
    rows.collect()
}

pub fn rows_of(file: &File) -> Rows {
    let sheet = Sheet::read(file).unwrap();
    std::iter::once(sheet.header).chain(sheet.rows).collect()
}

fn joined(rows: Rows, delimiter: u8, style: csv::QuoteStyle) -> String {
    let mut builder = csv::WriterBuilder::new();
    builder.delimiter(delimiter).quote_style(style).flexible(true);
    let mut writer = builder.from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

fn with(delimiter: u8, rows: Rows) -> String {
    joined(rows, delimiter, csv::QuoteStyle::Necessary)
}

fn plain(rows: Rows) -> String {
    with(b',', rows)
}

fn each_row(mut rows: Rows, change: impl Fn(usize, &mut Vec<String>)) -> Rows {
    rows.iter_mut().enumerate().for_each(|(index, row)| change(index, row));
    rows
}

fn each_cell(rows: Rows, change: impl Fn(&str) -> String) -> Rows {
    each_row(rows, |_, row| row.iter_mut().for_each(|cell| *cell = change(cell)))
}

fn each_number(rows: Rows, change: impl Fn(&str) -> String) -> Rows {
    each_cell(rows, |cell| if cell.parse::<f64>().is_ok() { change(cell) } else { cell.to_owned() })
}

fn each_heading(mut rows: Rows, change: impl Fn(&str) -> String) -> Rows {
    rows[0].iter_mut().for_each(|heading| *heading = change(heading));
    rows
}

fn with_row_names(rows: Rows, heading: &str) -> Rows {
    each_row(rows, |index, row| {
        row.insert(0, if index == 0 { heading.to_owned() } else { index.to_string() })
    })
}

/// Separates the thousands of numbers that have a fraction.
fn grouped(rows: Rows, separator: &str, decimal: &str) -> Rows {
    each_number(rows, |cell| match cell.split_once('.') {
        Some((whole, fraction)) if !cell.contains(['e', 'E', '-']) => {
            let groups =
                whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap());
            format!("{}{decimal}{fraction}", groups.collect::<Vec<_>>().join(separator))
        }
        _ => cell.replace('.', decimal),
    })
}

fn utf16(text: String, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

type Saving = fn(Rows) -> Vec<u8>;

const SAVINGS: &[(&str, Saving)] = &[
    ("a byte-order mark", |rows| format!("\u{feff}{}", plain(rows)).into()),
    ("Excel's Unicode text", |rows| {
        utf16(format!("\u{feff}{}", with(b'\t', rows)), u16::to_le_bytes)
    }),
    ("UTF-16, big-endian", |rows| utf16(format!("\u{feff}{}", plain(rows)), u16::to_be_bytes)),
    ("UTF-16 unmarked", |rows| utf16(plain(rows), u16::to_le_bytes)),
    ("Windows-1252", |rows| encoding_rs::WINDOWS_1252.encode(&plain(rows)).0.into()),
    ("Mac Roman", |rows| encoding_rs::MACINTOSH.encode(&plain(rows).replace('\n', "\r")).0.into()),
    ("Windows line ends", |rows| plain(rows).replace('\n', "\r\n").into()),
    ("doubled line ends", |rows| plain(rows).replace('\n', "\r\r\n").into()),
    ("no last line end", |rows| plain(rows).trim_end().into()),
    ("tabs", |rows| with(b'\t', rows).into()),
    ("bars", |rows| with(b'|', rows).into()),
    ("semicolons", |rows| with(b';', rows).into()),
    ("Excel's sep= line", |rows| format!("sep=;\n{}", with(b';', rows)).into()),
    ("decimal commas", |rows| with(b';', grouped(rows, "", ",")).into()),
    ("decimal commas in quotes", |rows| plain(grouped(rows, "", ",")).into()),
    ("1,234.5", |rows| plain(grouped(rows, ",", ".")).into()),
    ("1.234,5", |rows| with(b';', grouped(rows, ".", ",")).into()),
    ("1 234,5", |rows| with(b';', grouped(rows, "\u{202f}", ",")).into()),
    ("1'234.5", |rows| with(b';', grouped(rows, "'", ".")).into()),
    ("1.2345E3", |rows| {
        plain(each_number(rows, |cell| format!("{:E}", cell.parse::<f64>().unwrap()))).into()
    }),
    ("2018.0", |rows| {
        plain(each_number(rows, |cell| format!("{:?}", cell.parse::<f64>().unwrap()))).into()
    }),
    ("quotes", |rows| joined(rows, b',', csv::QuoteStyle::Always).into()),
    ("spaces", |rows| plain(each_cell(rows, |cell| format!(" {cell}\u{a0}"))).into()),
    ("NA", |rows| {
        plain(each_cell(rows, |cell| if cell.is_empty() { "NA" } else { cell }.to_owned())).into()
    }),
    ("a header in capitals", |rows| {
        plain(each_heading(rows, |h| h.to_uppercase().replace('_', " "))).into()
    }),
    ("R's headings", |rows| {
        let legal =
            |h: &str| if h.parse::<f64>().is_ok() { format!("X{h}") } else { h.replace('_', ".") };
        plain(each_heading(rows, legal)).into()
    }),
    ("columns reversed", |rows| plain(each_row(rows, |_, row| row.reverse())).into()),
    ("titles", |rows| {
        format!("Table 3: the fleet\n\"Made by hand, 2024\",,\n\n{}", plain(rows)).into()
    }),
    ("a comment", |rows| plain(rows).replacen('\n', "\n# checked, twice\n", 2).into()),
    ("empty rows", |rows| format!("\n,,\n{}", plain(rows).replace('\n', "\n,,,\n\n")).into()),
    ("empty columns", |rows| {
        plain(each_row(rows, |_, row| {
            [row.len(), 1, 0, 0].into_iter().for_each(|at| row.insert(at, String::new()))
        }))
        .into()
    }),
    ("R's write.csv", |rows| {
        joined(with_row_names(rows, ""), b',', csv::QuoteStyle::NonNumeric).into()
    }),
    ("R's write.csv, twice", |rows| plain(with_row_names(rows, "X")).into()),
    ("pandas, twice", |rows| plain(with_row_names(rows, "Unnamed: 0")).into()),
    ("R's write.table", |rows| {
        let (text, named) = (with(b'\t', rows), |(index, line)| match index {
            0 => format!("{line}\n"),
            _ => format!("\"{index}\"\t{line}\n"),
        });
        text.lines().enumerate().map(named).collect::<String>().into()
    }),
];

#[test]
fn every_way_of_saving_each_table_reads_alike() {
    let clean = every_table().files();
    let names: Vec<String> = read_sheets(&clean).unwrap().into_iter().map(|s| s.name).collect();
    assert!(Sheet::blanks().iter().all(|blank| names.contains(&blank.name)), "a table is untested");
    let expected = meaning("clean", &clean);
    for (way, save) in SAVINGS {
        for table in 0..clean.len() {
            let (mut files, way) = (clean.clone(), format!("{} with {way}", clean[table].name));
            files[table].bytes = save(rows_of(&clean[table]));
            assert!(meaning(&way, &files) == expected, "{way}");
        }
    }
}

#[test]
fn every_way_of_saving_a_bundled_stock_reads_alike() {
    let stocks = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("stocks");
    for folder in
        stocks.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|p| p.is_dir())
    {
        let mut clean = load(&[&folder]).unwrap();
        clean.retain(|file| file.name.ends_with(".csv"));
        let expected = meaning("clean", &clean);
        assert!(meaning("a workbook", &[from_csv(&clean).unwrap()]) == expected, "{folder:?}");
        // A code page lacks some letters.
        let is_lossless = |way: &str| !["Windows-1252", "Mac Roman"].contains(&way);
        for (way, save) in SAVINGS.iter().filter(|(way, _)| is_lossless(way)) {
            let saved = clean.iter().map(|file| File::new(&file.name, save(rows_of(file))));
            let way = format!("{folder:?} with {way}");
            assert!(meaning(&way, &saved.collect::<Vec<_>>()) == expected, "{way}");
        }
    }
}

#[test]
fn rows_may_come_in_any_order() {
    let clean = every_table().files();
    let expected = open_catch_age(&clean).unwrap();
    for table in 0..clean.len() {
        let (mut files, mut rows) = (clean.clone(), rows_of(&clean[table]));
        rows[1..].reverse();
        files[table].bytes = plain(rows).into();
        let mut opened = open_catch_age(&files).unwrap();
        match clean[table].name.as_str() {
            // Their order is that of the results.
            "fleets.csv" => {
                let [found, wanted] = [&opened, &expected].map(crate::support::quick_fit);
                crate::support::assert_close("objective", found.objective, wanted.objective, 1e-8);
            }
            "trimming.csv" => {
                opened.assessment.trimming.reverse();
                assert!(opened.assessment == expected.assessment);
            }
            "scenarios.csv" => {
                let lists = [&mut opened, &mut expected.clone()].map(|opened| {
                    let list = &opened.scenarios.as_ref().unwrap().content.list;
                    std::collections::BTreeSet::from_iter(list.iter().map(|s| format!("{s:?}")))
                });
                assert_eq!(lists[0], lists[1]);
            }
            name => assert!(opened.assessment == expected.assessment, "{name}"),
        }
    }
}

#[test]
fn rows_that_were_sorted_above_their_header_are_not_lost_in_silence() {
    let lowered = |table: &str| {
        let mut lines: Vec<String> =
            Tables::example().text(table).lines().map(String::from).collect();
        lines.swap(0, 1);
        Tables::example().with(table, lines.join("\n"))
    };
    for table in ["removals", "indices", "age_compositions", "life_history"] {
        let message = format!("{table}.csv, row 1: this row of data is above the header");
        assert_mentions(&lowered(table).problems(), &message);
    }
    assert_mentions(
        &lowered("series").notes(),
        "series.csv, row 1: not read, being above the header",
    );
}

#[test]
fn a_mark_that_could_be_either_is_named_in_every_table() {
    for (table, column, row) in [
        ("stock", "value", 6),
        ("life_history", "natural_mortality", 3),
        ("removals", "value", 3),
        ("indices", "value", 3),
        ("age_compositions", "sample_size", 3),
        ("length_compositions", "fish", 3),
        ("parameters", "value", 2),
        ("ageing_error", "sd", 3),
    ] {
        let problems = every_table().cell(table, row, column, "\"1,234\"").problems();
        let place = format!("{table}.csv, row {row}, column {column}: ");
        assert!(
            problems[0].starts_with(&place) && problems[0].contains("\"1,234\" is ambiguous"),
            "{problems:?}"
        );
    }
    // With nothing else to go by, semicolons suggest that the point separates thousands.
    let terse =
        Tables::example().with("indices", "fleet;year;value\nsurvey;2000;1.234\nsurvey;2001;987\n");
    assert_mentions(&terse.problems(), "row 2, column value: \"1.234\" is ambiguous");
}

/// A row for each year. `heading` is told the fleet and the column.
fn widened(file: &File, heading: fn(&str, &str) -> String) -> File {
    let rows = rows_of(file);
    let (header, rows) = rows.split_first().unwrap();
    let years = std::collections::BTreeSet::from_iter(rows.iter().map(|row| &row[1]));
    let mut fleets: Vec<&String> = rows.iter().map(|row| &row[0]).collect();
    fleets.dedup();
    let mut wide = vec![vec!["Year".to_owned()]];
    wide.extend(years.iter().map(|&year| vec![year.clone()]));
    for fleet in fleets {
        wide[0].extend(header[2..].iter().map(|column| heading(fleet, column)));
        for line in &mut wide[1..] {
            let found = rows.iter().find(|row| (&row[0], &row[1]) == (fleet, &line[0]));
            line.extend(
                (2..header.len()).map(|at| found.map_or(String::new(), |row| row[at].clone())),
            );
        }
    }
    File::new(&file.name, plain(wide))
}

#[test]
fn the_wide_layout_reads_as_the_long_one_however_it_is_saved() {
    let headings: [fn(&str, &str) -> String; 4] = [
        |fleet, column| format!("{fleet}_{column}").replace("_value", ""),
        |fleet, column| format!("{column}.{fleet}"),
        |fleet, column| format!("{} ({column})", fleet.to_uppercase()),
        |fleet, column| if column == "value" { fleet } else { column }.to_owned(),
    ];
    let clean = every_table().files();
    let expected = meaning("clean", &clean);
    let is_yearly =
        |name: &str| ["removals.csv", "indices.csv", "alternative_old.csv"].contains(&name);
    for (style, heading) in headings.into_iter().enumerate() {
        let widen =
            |file: &File| if is_yearly(&file.name) { widened(file, heading) } else { file.clone() };
        let wide: Vec<File> = clean.iter().map(widen).collect();
        assert!(meaning("wide", &wide) == expected, "style {style}");
        let long: Vec<File> = read_sheets(&wide).unwrap().iter().map(Sheet::file).collect();
        assert!(meaning("written again", &long) == expected, "style {style}");
        // Reversed columns would give the fleets in another order, and bare ones to other fleets.
        for (way, save) in
            SAVINGS.iter().filter(|(way, _)| style == 0 && *way != "columns reversed")
        {
            let mut files = wide.clone();
            for file in files.iter_mut().filter(|file| is_yearly(&file.name)) {
                let lines = str::from_utf8(&file.bytes).unwrap().lines();
                file.bytes =
                    save(lines.map(|line| line.split(',').map(String::from).collect()).collect());
            }
            assert!(meaning(way, &files) == expected, "wide with {way}");
        }
    }
}

#[test]
fn a_wide_table_s_faults_are_located_by_its_own_headings() {
    for (text, message) in [
        (
            "year,survey,commercial\n2000,1,1\n2001,1,1x\n",
            "row 3, column commercial: \"1x\" is not a number",
        ),
        ("year,survey,survey_cv\n2000,1,20\n", "row 2, column survey_cv: must be between"),
        ("year,survey,Total\n2000,1,1\n", "row 1, column Total: \"Total\" is not in fleets.csv"),
        (
            "year,survey,commercial,cv\n2000,1,1,0.2\n",
            "row 1, column cv: it is not clear whose this is",
        ),
        ("year,survey,Survey\n2000,1,1\n", "row 1, column Survey: this column appears twice"),
        ("year,survey\n2000,1\n2000,2\n", "row 3: this year of survey is also in row 2"),
        ("gear,year,cpue\nsurvey,2000,1\n", "row 1: the column \"fleet\" is missing"),
    ] {
        assert_mentions(
            &Tables::example().with("indices", text).problems(),
            &format!("indices.csv, {message}"),
        );
    }
}
