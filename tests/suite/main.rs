//! The tests that use the program and the library from outside, as one binary.

mod batch;
mod commands;
mod desk;
mod encodings;
mod inputs;
mod layers;
mod output;
mod projecting;
mod regression;
mod search;
