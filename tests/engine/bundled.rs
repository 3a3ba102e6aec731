//! Bundled stocks by name, the template, and results as a workbook, from the command line.

use crate::command_line::typed;
use crate::support::Tables;
use crate::support::read_paths;
use calamine::{Data, Reader, Xlsx, open_workbook};
use otolith::formats::Sheet;
use std::path::Path;

/// Standard output if it succeeds, and otherwise standard error.
fn otolith(folder: &Path, arguments: &str) -> Result<String, String> {
    let (status, output, errors) = typed(folder, arguments);
    if status == 0 { Ok(output) } else { Err(errors) }
}

#[test]
fn each_folder_of_stocks_is_known_by_name_anywhere() {
    let scratch = tempfile::tempdir().unwrap();
    let refusal = otolith(scratch.path(), "fit nothing").unwrap_err();
    let stocks = Path::new(env!("CARGO_MANIFEST_DIR")).join("stocks").read_dir().unwrap();
    for folder in stocks.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert!(refusal.contains(name), "{refusal}");
        let typed = name.to_uppercase().replace('-', "_");
        otolith(scratch.path(), &format!("template {typed} --out {name}.xlsx")).unwrap();
        let copy = read_paths(&[scratch.path().join(format!("{name}.xlsx"))]).unwrap();
        assert!(copy.assessment == read_paths(&[&folder]).unwrap().assessment, "{name}");
    }
}

#[test]
fn a_table_after_a_name_replaces_the_stock_s_own_and_a_folder_of_that_name_wins() {
    let scratch = tempfile::tempdir().unwrap();
    let refusal = otolith(scratch.path(), "fit nothing").unwrap_err();
    let name = refusal.trim_end().rsplit(' ').next().unwrap();
    std::fs::write(scratch.path().join("Indices.csv"), "fleet,year,value\nmine,2000,1\n").unwrap();
    let replaced = otolith(scratch.path(), &format!("fit {name} Indices.csv")).unwrap_err();
    assert!(replaced.starts_with("Indices.csv, row 2, column fleet: \"mine\""), "{replaced}");

    std::fs::create_dir(scratch.path().join(name)).unwrap();
    Tables::example().write(&scratch.path().join(name));
    let fit = otolith(scratch.path(), &format!("fit {name} --no-hessian")).unwrap();
    assert!(fit.contains("Simulated reef fish"));
}

#[test]
fn the_template_fits_as_it_stands_and_its_results_go_to_a_workbook() {
    let scratch = tempfile::tempdir().unwrap();
    otolith(scratch.path(), "template").unwrap();
    let template = scratch.path().join("template.xlsx");
    let opened = read_paths(&[&template]).unwrap();
    assert!(opened.assessment == Tables::example().open().assessment && opened.notes.is_empty());
    let guide = open_workbook::<Xlsx<_>, _>(&template).unwrap().worksheet_range("guide").unwrap();
    for Sheet { name, .. } in Sheet::blanks() {
        let is_described = |row: &[Data]| row[0] == *name && row[1] != Data::Empty;
        assert!(guide.rows().any(is_described), "the guide lacks {name}");
    }

    let json = otolith(scratch.path(), "fit template.xlsx --json --workbook fit.xlsx").unwrap();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let mut results: Xlsx<_> = open_workbook(scratch.path().join("fit.xlsx")).unwrap();
    let benchmarks = results.worksheet_range("benchmarks").unwrap();
    let msy = benchmarks.rows().find(|row| row[0] == *"msy").unwrap();
    assert_eq!(msy[1], Data::Float(json["benchmarks"]["msy"].as_f64().unwrap()));

    // Neither command may overwrite a stock.
    for arguments in ["template", "fit template.xlsx --no-hessian --workbook template.xlsx"] {
        assert!(otolith(scratch.path(), arguments).unwrap_err().contains("choose another name"));
    }
    assert!(read_paths(&[template]).is_ok());
}
