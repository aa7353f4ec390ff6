//! The tests that use the program and the library from outside, as one binary.

mod batch;
mod commands;
mod desk;
mod dice;
mod encodings;
mod healing;
mod inputs;
mod layers;
mod output;
mod parts;
mod pictorial;
mod projecting;
mod regression;
mod search;
mod sectioned;
mod templates;
