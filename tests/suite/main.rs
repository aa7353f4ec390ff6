//! The tests that use the program and the library from outside, as one binary.

mod approximate;
mod batch;
mod commands;
mod corrections;
mod desk;
mod dice;
mod encodings;
mod free_form;
mod healing;
mod inputs;
mod layers;
mod output;
mod parts;
mod pictorial;
mod projecting;
mod regression;
mod rough_lines;
mod scans;
mod search;
mod sectioned;
mod templates;
