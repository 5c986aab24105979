//! Marks a whole assignment: several questions, for a class as a learning platform hands it over.

mod pages;
mod pages_teacher;
mod results;

pub use results::{Answer, Gradebook, QuestionHeading, Student};
