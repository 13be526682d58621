//! The tests that span crates and need only Rust.

mod bad_input;
mod definitions;
mod docs;
mod equidistribution;
mod formats;
mod jumps;
mod layers;
mod merit;
mod outputs;
mod promises;
mod public_interface;
mod sfmt_defect;
mod spectra;
mod support;
mod vectors;
mod zeroland;
