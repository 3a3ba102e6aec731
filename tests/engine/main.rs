//! The engine through its public interface. One program, since each would take a link of its own.

#![allow(deprecated)]

mod agency;
mod agency_outlook;
mod allocation;
mod assumptions;
mod benchmarks;
mod bundled;
mod catch_curves;
mod checks;
mod command_line;
mod convergence;
mod defaults;
mod ensemble;
mod file_formats;
mod fit_view;
mod gradient;
mod opening;
mod options;
mod pitfalls;
mod problems;
mod production;
mod published;
mod publishing;
mod quantities;
mod random_model;
mod rdat;
mod recovery;
mod report;
mod saved_forms;
mod sensitivities;
mod support;
mod views;
mod workbook_makers;
mod workbooks;
