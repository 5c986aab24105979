//! `import "file"`: which files a machine may bring in.

use std::ops::Range;
use std::path::{Component, Path};
use std::rc::Rc;

use super::context::Context;
use crate::host::files::{self, Entry};
use crate::text::Source;
use crate::{Fsm, Result, limits};

impl Context {
    /// The automaton in the file `wanted`, which `source` names at `span`.
    pub fn import(
        &mut self,
        wanted: &str,
        folder: Option<&Path>,
        (source, span): (Source, Range<usize>),
    ) -> Result<Rc<Fsm>> {
        let refuse = |why: &str, help| {
            source.error(span.clone(), format!("cannot import `{wanted}`: {why}"), help)
        };
        let outside = || {
            refuse("it lies outside this file's folder", "copy it into the folder, or one below")
        };
        let Some(folder) = folder else {
            return Err(refuse("this text has no folder", "read the machine from a file"));
        };
        // Judged by its spelling first, so that a message never tells what exists outside.
        let depth = Path::new(wanted).components().try_fold(0usize, |depth, part| match part {
            Component::Normal(_) => Some(depth + 1),
            Component::CurDir => Some(depth),
            Component::ParentDir => depth.checked_sub(1),
            Component::RootDir | Component::Prefix(_) => None,
        });
        depth.ok_or_else(outside)?;
        let path = folder.join(wanted);
        let missing =
            |why: std::io::Error| refuse(&why.to_string(), "a path starts at this file's folder");
        let real = files::real_path(&path).map_err(missing)?;
        if !real.starts_with(files::real_path(folder).map_err(missing)?) {
            return Err(outside());
        } else if files::entry(&real) != Entry::File {
            return Err(refuse("it is not a plain file", "name a machine's file"));
        } else if self.imports.open.contains(&real) {
            return Err(refuse("the imports form a cycle", "a machine cannot contain itself"));
        } else if self.imports.open.len() > limits::IMPORT_DEPTH {
            let why = format!("imports nest past the limit of {}", limits::IMPORT_DEPTH);
            return Err(refuse(&why, "write some of these machines in one file"));
        }
        if let Some(known) = self.imports.done.get(&real) {
            return Ok(known.clone());
        }
        let machine = crate::stack::deep(|| (self.read_file)(self, &path))?;
        self.expression = None;
        let why = format!("it is {}", machine.kind());
        let not_regular = |_| refuse(&why, "only a finite-state machine can stand in a cell");
        let fsm = Rc::new(Fsm::try_from(machine).map_err(not_regular)?);
        if fsm.legend().is_needed() {
            return Err(refuse(
                "its symbols are not characters",
                "join it with `concat` or `union`",
            ));
        }
        self.imports.done.insert(real, fsm.clone());
        Ok(fsm)
    }
}
