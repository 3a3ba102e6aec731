//! A program written against version 0.1.0, with that version's own numbers and saved files.
//! It stands for users' programs, so it is never edited to suit a change in the library.

#![allow(deprecated)]

mod catch_age;
mod files;
mod production;
mod views;

use otolith::input::{File, load_paths};
use otolith::simulate::{Design, simulate};
use std::path::{Path, PathBuf};

fn path(within_checkout: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(within_checkout)
}

fn files(within_checkout: &str) -> Vec<File> {
    load_paths(&[path(within_checkout)]).unwrap()
}

fn saved(name: &str) -> Vec<u8> {
    std::fs::read(path("tests/saved").join(name)).unwrap()
}

fn simulated() -> Vec<File> {
    simulate(&Design { seed: 1, years: 45, fleets: 2, noise: 1.0 }).unwrap().files
}
