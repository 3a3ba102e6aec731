//! From an assessment to catch limits, as the page and the command line ask for them.

mod command_line;
mod controls;
mod discards;
mod headlines;
mod limits;
mod seasons;
mod updates;

use crate::support::{Tables, example_ensemble};
use otolith::presentation::{Request, Selection, Settings, View, ViewContent};
use otolith::study::Studies;
use serde_json::Value;
use std::sync::OnceLock;

const REPLICATES: usize = 2000;
const HEADER: &str = "fleet,year,kind,value,unit,cv\n";

/// The example, which ends in 2024, with its refits.
fn example_with(tables: &Tables) -> Studies {
    let mut study = otolith::open(&tables.files()).unwrap();
    study.restore(&example_ensemble().save()).unwrap();
    Studies::new(study)
}

fn example() -> Studies {
    example_with(&Tables::example())
}

/// A bundled stock with its refits, which all the tests share.
fn bundled(name: &str, trials: usize, saved: &OnceLock<Vec<u8>>) -> Studies {
    let mut study = otolith::open_paths(&[format!("stocks/{name}")]).unwrap();
    let saved = saved.get_or_init(|| {
        study.restart(1);
        study.refit(trials).unwrap();
        study.save(None)
    });
    study.restore(saved).unwrap();
    Studies::new(study)
}

fn gag() -> Studies {
    static SAVED: OnceLock<Vec<u8>> = OnceLock::new();
    bundled("gag", 100, &SAVED)
}

fn red_snapper() -> Studies {
    static SAVED: OnceLock<Vec<u8>> = OnceLock::new();
    bundled("red-snapper", 400, &SAVED)
}

/// The value of `since` is the table's rows, with `;` between them.
fn settings(query: &str) -> Settings {
    let fields = query.split('&').filter_map(|field| field.split_once('='));
    let field = |(key, value): (&str, &str)| match key {
        "since" => (key.to_owned(), HEADER.to_owned() + &value.replace(';', "\n")),
        _ => (key.to_owned(), value.to_owned()),
    };
    fields.map(field).collect()
}

fn request(query: &str) -> Request {
    let (trials, replicates) = (usize::MAX, REPLICATES);
    Request { trials, replicates, settings: settings(query), ..Request::default() }
}

fn shown(studies: &Studies, view: View, query: &str) -> ViewContent {
    Selection::new(studies, &request(query)).content(view)
}

fn json(studies: &Studies, query: &str, of: impl Fn(&otolith::Presentation) -> String) -> Value {
    let request = request(query);
    let selection = Selection::new(studies, &request);
    assert_eq!(selection.faults(), [""; 0], "{query}");
    serde_json::from_str(&of(&selection.presentation().unwrap())).unwrap()
}

/// What `otolith advice` prints.
fn advice(studies: &Studies, query: &str) -> Value {
    json(studies, &format!("abc=p_star&{query}"), |shown| shown.advice_json().unwrap())
}

/// What if's answer, as `otolith project --option` prints it.
fn option(studies: &Studies, query: &str) -> Value {
    json(studies, query, |shown| shown.projections_json(&[], true))["option"].take()
}

#[track_caller]
fn numbers(json: &Value, pointer: &str) -> Vec<f64> {
    let list = json.pointer(pointer).and_then(Value::as_array).expect(pointer);
    list.iter().map(|number| number.as_f64().expect(pointer)).collect()
}

#[track_caller]
fn number(json: &Value, pointer: &str) -> f64 {
    json.pointer(pointer).and_then(Value::as_f64).expect(pointer)
}

fn warnings(content: &ViewContent) -> Vec<String> {
    content.chapters.iter().flat_map(|chapter| chapter.warnings.clone()).collect()
}
