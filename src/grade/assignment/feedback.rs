//! Writes the pages into a folder.

use std::path::Path;

use super::Gradebook;
use crate::Result;
use crate::host::{files, threads};

impl Gradebook {
    /// Writes each student's page and the teacher's into `folder`, which is made if need be. Pages
    /// of the same names are replaced, and other files stay.
    ///
    /// # Errors
    ///
    /// If the folder or a page cannot be written. The other pages are still written.
    pub fn write_feedback(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        files::make_folder(folder)?;
        let written = threads::map(&self.students, |student| {
            files::write(&folder.join(&student.page), self.student_page(student).as_bytes())
        });
        files::write(&folder.join(Self::TEACHER_PAGE), self.teacher_page().as_bytes())?;
        written.into_iter().collect()
    }
}
