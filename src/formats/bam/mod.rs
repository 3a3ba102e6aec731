//! BAM's `.rdat` output as an assessment.
//!
//! The file does not state its model's structure. Each part is inferred by trying candidates
//! against the outputs that BAM stored, and the whole is then proven at BAM's estimates.

mod balance;
mod biology;
mod compare;
mod curves;
mod dput;
mod draft;
mod error;
mod fleets;
mod forms;
mod indices;
mod infer;
mod lognormal;
mod optimum;
mod patterns;
mod pooling;
mod population;
mod proof;
mod reference;
mod run;
mod samples;
mod sampling;
mod tables;

pub use super::proof::{
    Agreement, BENCHMARK_TOLERANCE, Finding, Optimum, PREDICTION_TOLERANCE, Pair, Proof, Shortfall,
    Standing,
};
pub use infer::Conversion;

use super::format::{Format, Found, Stock};
use super::limits::MOST_BYTES;
use super::log::Log;
use super::names::{base_name, has_extension};
use super::tables::identify::table_name;
use super::tables::read::read_plain;
use super::tables::{production, schema};
use crate::assessment::{File, Problem, Problems};

/// The tables that may come with an `.rdat`, since they change nothing that was proven.
const COMPANIONS: [&str; 4] = ["scenarios", "uncertainty", "trimming", "sensitivities"];

pub(super) struct Reader;

impl Format for Reader {
    fn reads(&self, name: &str) -> bool {
        has_extension(name, &["rdat"])
    }

    fn is_taken_from_folder(&self, names: &[&str]) -> bool {
        names.iter().all(|name| table_name(name) != "removals")
    }

    fn open(&self, files: &[File], log: &Log) -> Found<Stock> {
        let Some(bam) = convert_unless_tables(files, log)? else { return Ok(None) };
        let tables = Box::new(read_plain(&bam.files)?);
        Ok(Some(Stock::CatchAge { tables, proof: Some(bam.proof) }))
    }

    fn tables(&self, files: &[File], log: &Log) -> Found<Vec<File>> {
        Ok(convert_unless_tables(files, log)?.map(|conversion| conversion.files))
    }
}

fn convert_unless_tables(files: &[File], log: &Log) -> Found<Conversion> {
    let conversion = if production::is_meant(files) { None } else { convert(files)? };
    for file in files.iter().filter(|file| conversion.is_none() && Reader.reads(&file.name)) {
        log.note(Problem::in_file(base_name(&file.name), "not read, since there are tables"));
    }
    Ok(conversion)
}

/// `None` if there is no `.rdat` among these plain files, or if they hold an assessment's tables too.
pub(super) fn convert(files: &[File]) -> Found<Conversion> {
    let is_output = |file: &&File| Reader.reads(&file.name);
    let (outputs, others): (Vec<_>, Vec<_>) = files.iter().partition(is_output);
    let has = |table: &str| others.iter().any(|file| table_name(&file.name) == table);
    let Some(output) = outputs.first().filter(|_| !(has("fleets") && has("removals"))) else {
        return Ok(None);
    };
    let name = base_name(&output.name);
    if let Some(second) = outputs.get(1) {
        return refusal(second, format!("{name} is also a BAM output; open one at a time"));
    }
    let mut conversion = read(output)?;
    for file in others {
        let table = table_name(&file.name);
        if COMPANIONS.contains(&table.as_str()) || table.starts_with(schema::ALTERNATIVE) {
            conversion.files.push(file.clone());
        } else if schema::all().any(|known| known.name == table) {
            let cause = format!("{name} holds a whole assessment; open either that or the tables");
            return refusal(file, cause);
        }
    }
    Ok(Some(conversion))
}

fn refusal<T>(file: &File, cause: impl Into<String>) -> Result<T, Problems> {
    Err(Problem::in_file(base_name(&file.name), cause).into())
}

/// Only the syntax of an `.rdat`, for the fuzzer and the benchmark.
#[doc(hidden)]
pub fn is_dput(bytes: &[u8]) -> bool {
    dput::parse(bytes).is_ok()
}

/// One `.rdat`, whatever its name.
pub fn read(file: &File) -> Result<Conversion, Problems> {
    let name = base_name(&file.name);
    let saved_by_r = [&b"\x1f\x8b"[..], b"RDX", b"RDA", b"BZh", b"\xfd7zXZ"];
    if file.bytes.len() > MOST_BYTES {
        return refusal(file, format!("exceeds the limit of {} MB", MOST_BYTES >> 20));
    } else if saved_by_r.iter().any(|mark| file.bytes.starts_with(mark)) {
        let cause = "was saved by R's save(); Otolith reads the text that BAM or dput() writes";
        return refusal(file, cause);
    }
    let root = dput::parse(&file.bytes).map_err(|(row, cause)| Problem::at(name, Some(row), cause));
    Ok(infer::conversion(&root?, name)?)
}
