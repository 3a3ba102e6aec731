//! The projection's tests. They are part of the library's own test program, so after an edit the
//! compiler runs once, on only the code that they reach, and builds no command.

mod proposals;
mod rebuilding;
mod rules;

#[allow(dead_code)]
#[path = "../engine/random_model/mod.rs"]
mod random_model;
#[allow(dead_code)]
#[path = "../engine/support.rs"]
mod support;
