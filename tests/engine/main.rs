//! The engine through its public interface. One program, since each would take a link of its own.

mod agency;
mod agency_outlook;
mod allocation;
mod benchmarks;
mod command_line;
mod convergence;
mod defaults;
mod ensemble;
mod file_formats;
mod gradient;
mod pitfalls;
mod problems;
mod projection;
mod quantities;
mod random_model;
mod rebuilding;
mod recovery;
mod report;
mod support;
