//! Every test that uses the crate from outside, in one program so that it links once.

mod cli;
mod code;
mod conway;
mod counting;
mod docs;
mod expressions;
mod files;
mod fuzz;
mod grading;
mod graphs;
mod machines;
mod neighbours;
mod operations;
mod output;
mod pictures;
mod random;
mod random_code;
mod released;
mod signs;
mod support;
mod theorems;
mod translate;
mod tuned;
mod turing;
mod verify;
mod verify_runs;
