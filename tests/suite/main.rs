//! Every test that uses the crate from outside, in one program so that it links once.

mod cli;
mod conway;
mod docs;
mod expressions;
mod machines;
mod operations;
mod random;
mod support;
mod theorems;
mod turing;
