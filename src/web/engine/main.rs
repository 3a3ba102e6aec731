//! The module that workers run: the whole engine, behind a thin boundary.

#[path = "../boundary.rs"]
mod boundary;
mod bundle;
#[path = "../../deprecated/javascript.rs"]
mod deprecated;
#[path = "../drawing.rs"]
mod drawing;
mod session;
mod stock;
mod workload;

fn main() {
    boundary::report_panics();
}
