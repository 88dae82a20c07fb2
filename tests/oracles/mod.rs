//! Checks that hold for any pattern and string, shared by the property tests and the fuzz targets.

pub mod advice;
pub mod agreement;
mod differences;
pub mod generate;
pub mod growth;
pub mod log_grammar;
pub mod pcre2;
pub mod replay;
pub mod spans;
pub mod templates;
pub mod written;
