//! Tells whose each file is.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Assignment;
use super::matching::{self, FileRule, Spelling};
use super::platforms::{Platforms, has_message};
use super::uploads::{self, Upload, without_zip};
use crate::host::files::real_path;
use crate::{Result, limits};

/// The files that were handed in, student by student.
#[derive(Default)]
pub struct Class {
    /// By name and the platform's number.
    pub(super) students: BTreeMap<(String, Option<String>), Handin>,
    pub(super) notes: Vec<String>,
}

/// One student's files.
#[derive(Default)]
pub(super) struct Handin {
    pub uploads: Vec<Upload>,
    pub late: bool,
    pub notes: Vec<String>,
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.students.keys()).finish()
    }
}

impl Class {
    /// Finds the students in folders and zip files, as Canvas, Moodle or Blackboard name them or
    /// with a folder or a zip file for each. The files and folders of `except` are passed over.
    ///
    /// # Errors
    ///
    /// If one of `paths` cannot be opened. Nothing that lies in them makes this fail.
    pub fn read(assignment: &Assignment, paths: &[PathBuf], except: &[PathBuf]) -> Result<Self> {
        let except = except.iter().filter_map(|path| real_path(path).ok()).collect_vec();
        let (mut class, mut loose) = (Self::default(), BTreeMap::<_, Vec<_>>::new());
        for (download, path) in paths.iter().enumerate() {
            let mut uploads = uploads::list(path, &except, &mut class.notes)?;
            uploads.iter_mut().for_each(|file| file.download = download);
            match &uploads[..] {
                [file] if file.path == [uploads::name_of(path)] => {
                    let folder = Path::new(".").join(path.parent().unwrap_or(path));
                    loose.entry(folder).or_default().extend(uploads);
                }
                _ => class.add(&assignment.rules, uploads, label(path), paths.len() == 1),
            }
        }
        for (folder, files) in loose {
            class.add(&assignment.rules, files, label(&folder), false);
        }
        class.join_unnumbered();
        Ok(class)
    }

    /// Takes all that a folder or a zip file holds as the work of one student.
    ///
    /// # Errors
    ///
    /// If `path` cannot be opened.
    pub fn of_one(path: &Path) -> Result<Self> {
        let mut class = Self::default();
        let uploads = uploads::list(path, &[], &mut class.notes)?;
        class.student(&label(path), None).uploads = uploads;
        Ok(class)
    }

    /// How many students there are.
    pub fn student_count(&self) -> usize {
        self.students.len()
    }

    fn student(&mut self, name: &str, id: Option<&str>) -> &mut Handin {
        self.students.entry((name.into(), id.map(String::from))).or_default()
    }

    fn namesakes(&self, name: &str) -> impl Iterator<Item = &Option<String>> {
        let from = self.students.range((name.to_owned(), None)..);
        from.take_while(move |((other, _), _)| other == name).map(|((_, id), _)| id)
    }

    /// A folder of the teacher's own adds to the one student whom the platform calls the same.
    fn join_unnumbered(&mut self) {
        let joined = self.students.keys().filter_map(|(name, id)| {
            let (first, second) = self.namesakes(name).collect_tuple()?;
            (id.is_none() && first.is_none()).then(|| (name.clone(), second.clone()))
        });
        for (name, id) in joined.collect_vec() {
            let more = self.students.remove(&(name.clone(), None)).unwrap_or_default();
            let student = self.student(&name, id.as_deref());
            student.uploads.extend(more.uploads);
            student.notes.extend(more.notes);
        }
    }

    /// Adds one download, which is called `label` if it is one student's. A folder round all its files
    /// gives a better name if this is the only download, or if a student has that name.
    fn add(&mut self, rules: &[FileRule], mut files: Vec<Upload>, mut label: String, only: bool) {
        let mut allowance = limits::STUDENT_ZIP_BYTES;
        if let [zip] = &files[..]
            && zip.path.len() == 1
            && zip.is_zip()
            && Platforms::of(&files).read(zip).is_none()
            && let Ok(entries) = zip.entries(&mut allowance, &mut self.notes)
        {
            (label, files) = (without_zip(zip.name()).unwrap_or_default().into(), entries);
        }
        loop {
            files.retain(|file| file.path != [""]);
            let platforms = Platforms::of(&files);
            if files.iter().any(|file| platforms.read(file).is_some()) {
                return self.add_named(files, &platforms);
            }
            let Some(wrapper) = wrapper(rules, &files) else { break };
            let (inner, outer): (Vec<_>, _) = files.into_iter().partition(|f| f.path.len() > 1);
            outer.iter().for_each(|file| self.stray(file));
            files = inner.into_iter().map(below_top).collect();
            if only || self.namesakes(&wrapper).next().is_some() {
                label = wrapper;
            }
        }
        let has_zip_alone = files.len() == 1 && files[0].is_zip();
        if has_zip_alone || is_one_student(rules, &files) {
            return self.add_loose(rules, files, &label);
        }
        let platforms = Platforms::of(&files);
        self.add_named(files, &platforms);
    }

    /// Files that are named by a platform, or lie in a folder or a zip file for each student.
    fn add_named(&mut self, files: Vec<Upload>, platforms: &Platforms) {
        for mut file in files {
            let Some(named) = platforms.read(&file) else {
                let top = file.path[0].clone();
                match without_zip(&top) {
                    _ if file.path.len() > 1 => {
                        self.student(&top, None).uploads.push(below_top(file));
                    }
                    Some(name) => {
                        // Or a student called `q1` would answer that question with every file.
                        file.path = vec!["submission.zip".into()];
                        self.student(name, None).uploads.push(file);
                    }
                    None => self.stray(&file),
                }
                continue;
            };
            let student = self.student(&named.student, named.id);
            student.late |= named.late;
            if named.is_receipt {
                let note = || format!("{} has a message, which is not marked", file.shown());
                student.notes.extend(has_message(&file).then(note));
                continue;
            }
            let (rest, attempt) = (named.rest.to_owned(), named.attempt.to_owned());
            file.attempt = attempt;
            match rest.is_empty() {
                true if file.path.len() > 1 => file = below_top(file),
                true => {}
                false => file.path[0] = rest,
            }
            student.uploads.push(file);
        }
    }

    /// One student's files; or those of several, if they are called `ann_q1.jff` and `bo_q1.jff`.
    fn add_loose(&mut self, rules: &[FileRule], files: Vec<Upload>, label: &str) {
        let answers = files.iter().filter_map(|file| Some((question(rules, file)?, file)));
        let answers = answers.map(|(question, file)| (question, prefix(rules, file))).collect_vec();
        let owned = answers.iter().filter(|(_, owner)| owner.is_some()).unique().collect_vec();
        let unowned = answers.iter().filter(|(_, owner)| owner.is_none()).count();
        if owned.len() > unowned && !owned.iter().map(|(question, _)| question).all_unique() {
            return self.add_prefixed(rules, files);
        }
        let places =
            files.iter().filter_map(|file| matching::fit(rules, &file.path, &Spelling::of("")));
        let has_rivals = !places.filter(|fit| fit.copy == 0).map(|fit| fit.question).all_unique();
        if has_rivals || !owned.iter().map(|(_, owner)| owner).all_equal() {
            self.notes.push(format!(
                "all files in {label} are taken as one student's; if they are not, give each \
                 student a folder"
            ));
        }
        self.student(label, None).uploads.extend(files);
    }

    /// Each student goes by the first spelling of their name.
    fn add_prefixed(&mut self, rules: &[FileRule], files: Vec<Upload>) {
        let mut spellings = BTreeMap::new();
        for file in files {
            match matching::prefix(rules, file.name()) {
                Some(name) => {
                    let name = spellings.entry(name.to_lowercase()).or_insert(name.to_owned());
                    self.student(name, None).uploads.push(file);
                }
                None => self.stray(&file),
            }
        }
    }

    fn stray(&mut self, file: &Upload) {
        if !file.is_folder() {
            self.notes.push(format!("{} belongs to no student", file.shown()));
        }
    }
}

fn label(path: &Path) -> String {
    let name = uploads::name_of(&real_path(path).unwrap_or_else(|_| path.into()));
    without_zip(&name).unwrap_or(&name).into()
}

fn below_top(mut file: Upload) -> Upload {
    file.path.remove(0);
    file
}

fn question(rules: &[FileRule], file: &Upload) -> Option<usize> {
    let name = &file.path[file.path.len() - 1..];
    matching::fit(rules, name, &Spelling::of("")).map(|fit| fit.question)
}

fn prefix(rules: &[FileRule], file: &Upload) -> Option<String> {
    matching::prefix(rules, file.name()).map(str::to_lowercase)
}

/// The one folder that holds all the answers.
fn wrapper(rules: &[FileRule], files: &[Upload]) -> Option<String> {
    let (inner, outer): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.path.len() > 1);
    let folder = inner.iter().map(|file| &file.path[0]).all_equal_value().ok()?;
    let has_work = |file: &&Upload| file.is_zip() || question(rules, file).is_some();
    (!outer.iter().any(has_work) && !is_question(rules, folder)).then(|| folder.clone())
}

fn is_question(rules: &[FileRule], folder: &String) -> bool {
    let fit = matching::fit(rules, std::slice::from_ref(folder), &Spelling::of(""));
    fit.is_some_and(|fit| fit.is_plain && matches!(rules[fit.question], FileRule::Name(_)))
}

/// Whether no folder or zip file among these is a student's.
fn is_one_student(rules: &[FileRule], files: &[Upload]) -> bool {
    let (inner, outer): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.path.len() > 1);
    let (zips, outer): (Vec<&Upload>, Vec<_>) = outer.into_iter().partition(|file| file.is_zip());
    let zips = zips.iter().filter(|zip| !is_question(rules, &zip.path[0])).count();
    let mut others = inner.iter().filter(|file| !is_question(rules, &file.path[0]));
    match outer.iter().any(|file| question(rules, file).is_some()) {
        true => zips < 2 && !others.any(|file| file.is_zip() || question(rules, file).is_some()),
        false => zips == 0 && others.next().is_none(),
    }
}
