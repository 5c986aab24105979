//! The data state of a code matrix: all its integers in one array.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::expr::{Slot, Type};
use super::model::{Role, Variable};

/// The value of one variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A scalar that nothing has set. It displays as `?`.
    Unset,
    /// An `int`.
    Int(i64),
    /// A `bool`.
    Bool(bool),
    /// An array, with `None` for each element that nothing has set.
    Array(Vec<Option<i64>>),
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<Vec<i64>> for Value {
    fn from(elements: Vec<i64>) -> Self {
        Self::Array(elements.into_iter().map(Some).collect())
    }
}

impl From<&str> for Value {
    /// The array of its code points.
    fn from(text: &str) -> Self {
        Self::Array(text.chars().map(|c| Some(c as i64)).collect())
    }
}

impl fmt::Display for Value {
    /// A precision, as in `{:.20}`, is the most elements to show.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.write_str("?"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Array(elements) => {
                let shown = elements.iter().take(f.precision().unwrap_or(usize::MAX));
                let more = elements.len() - shown.len();
                write!(
                    f,
                    "[{}",
                    shown.map(|element| element.map_or(Self::Unset, Self::Int)).join(", ")
                )?;
                if more > 0 { write!(f, ", … {more} more]") } else { f.write_str("]") }
            }
        }
    }
}

/// The variables of a program, with their values. It displays as `N = 3, p = [2, 3, ?]`.
#[derive(Clone)]
pub struct Data {
    pub(crate) variables: Arc<[Variable]>,
    /// A place for each variable, and after those the elements of each array. Unset places hold 0.
    pub(crate) values: Vec<i64>,
    pub(crate) is_set: Vec<bool>,
    /// The places of each variable's elements.
    pub(crate) arrays: Vec<Range<usize>>,
}

impl Data {
    /// Everything unset, and every array empty.
    pub(crate) fn new(variables: Arc<[Variable]>) -> Self {
        let count = variables.len();
        Self {
            variables,
            values: vec![0; count],
            is_set: vec![false; count],
            arrays: vec![0..0; count],
        }
    }

    /// The variable of that name; `old(x)` is known too, where the program uses it.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.slots(true)
            .find(|&slot| self.variables[slot].name == name)
            .map(|slot| self.value(slot))
    }

    /// The parameters and then the locals, as they were declared.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Value)> {
        self.slots(false).map(|slot| (self.variables[slot].name.as_str(), self.value(slot)))
    }

    pub(crate) fn slots(&self, with_old: bool) -> impl Iterator<Item = Slot> {
        self.variables
            .iter()
            .positions(move |v| v.is_declared() || with_old && matches!(v.role, Role::Old(_)))
    }

    #[inline(always)]
    pub(crate) fn at(&self, place: usize) -> Option<i64> {
        self.is_set[place].then_some(self.values[place])
    }

    #[inline]
    pub(crate) fn put(&mut self, place: usize, value: Option<i64>) {
        (self.values[place], self.is_set[place]) = (value.unwrap_or(0), value.is_some());
    }

    pub(crate) fn value(&self, slot: Slot) -> Value {
        match (self.variables[slot].ty, self.at(slot)) {
            (Type::Array, _) => {
                Value::Array(self.arrays[slot].clone().map(|place| self.at(place)).collect())
            }
            (_, None) => Value::Unset,
            (Type::Int, Some(value)) => Value::Int(value),
            (Type::Bool, Some(value)) => Value::Bool(value != 0),
        }
    }

    /// Gives the array `slot` that many new places, all unset.
    pub(crate) fn allocate(&mut self, slot: Slot, length: usize) {
        self.arrays[slot] = self.values.len()..self.values.len() + length;
        self.values.resize(self.arrays[slot].end, 0);
        self.is_set.resize(self.arrays[slot].end, false);
    }

    pub(crate) fn set(&mut self, slot: Slot, value: &Value) {
        match *value {
            Value::Unset => self.put(slot, None),
            Value::Int(value) => self.put(slot, Some(value)),
            Value::Bool(value) => self.put(slot, Some(value.into())),
            Value::Array(ref elements) => {
                if self.arrays[slot].len() != elements.len() {
                    self.allocate(slot, elements.len());
                }
                self.arrays[slot]
                    .clone()
                    .zip(elements)
                    .for_each(|(place, &element)| self.put(place, element));
            }
        }
    }

    /// The places that are part of the data state, which leaves out the temporaries.
    fn content(&self) -> impl Iterator<Item = (usize, Option<i64>)> {
        let places = move |slot: Slot| {
            std::iter::once(slot)
                .chain(self.arrays[slot].clone())
                .map(move |place| (slot, self.at(place)))
        };
        self.slots(true).flat_map(places)
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        self.content().eq(other.content())
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.content().for_each(|place| place.hash(state));
    }
}

impl fmt::Display for Data {
    /// Long arrays are cut short.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self
            .slots(true)
            .map(|slot| format!("{} = {:.24}", self.variables[slot].name, self.value(slot)));
        write!(f, "{}", shown.format(", "))
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
