//! The cells that leave one state. Zeros are never stored, and targets come in rising order.

use std::sync::Arc;

use itertools::{Either, EitherOrBoth, Itertools};

use super::{Semiring, bits};

#[derive(Clone, Debug)]
pub(super) enum MatrixRow<T> {
    Listed(Vec<(u32, T)>),
    /// A bit for each target, all with the one value. Writing to it lists it.
    Packed(Arc<[u32]>, T),
}

impl<T> Default for MatrixRow<T> {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

impl<T> MatrixRow<T> {
    pub fn get(&self, to: usize) -> Option<&T> {
        match self {
            Self::Listed(cells) => {
                Some(&cells[cells.binary_search_by_key(&to, |cell| cell.0 as usize).ok()?].1)
            }
            Self::Packed(targets, value) => bits::contains(targets, to).then_some(value),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        match self {
            Self::Listed(cells) => {
                Either::Left(cells.iter().map(|(to, value)| (*to as usize, value)))
            }
            Self::Packed(targets, value) => {
                Either::Right(bits::ones(targets).map(move |to| (to, value)))
            }
        }
    }
}

impl<T: Semiring> MatrixRow<T> {
    fn listed(&mut self) -> &mut Vec<(u32, T)> {
        match self {
            Self::Listed(cells) => cells,
            Self::Packed(..) => {
                *self = Self::from_sorted(self.iter().map(|(to, value)| (to, value.clone())));
                self.listed()
            }
        }
    }

    /// From cells whose targets already rise.
    pub fn from_sorted(cells: impl Iterator<Item = (usize, T)>) -> Self {
        Self::Listed(
            cells.filter(|cell| !cell.1.is_zero()).map(|(to, value)| (to as u32, value)).collect(),
        )
    }

    /// From cells in any order. Those with one target are summed in the order given, as a
    /// balanced tree, so that many alternatives in one cell do not take quadratic time.
    pub fn from_terms(mut terms: Vec<(u32, T)>) -> Self {
        terms.sort_by_key(|term| term.0);
        let groups = terms.into_iter().chunk_by(|term| term.0);
        let mut row = Self::from_sorted(groups.into_iter().filter_map(|(to, group)| {
            Some((to as usize, group.map(|term| term.1).tree_reduce(|a, b| a.plus(&b))?))
        }));
        row.listed().shrink_to_fit();
        row
    }

    pub fn set(&mut self, to: usize, value: T) {
        let cells = self.listed();
        match cells.binary_search_by_key(&to, |cell| cell.0 as usize) {
            Ok(at) if value.is_zero() => drop(cells.remove(at)),
            Ok(at) => cells[at].1 = value,
            Err(_) if value.is_zero() => {}
            Err(at) => cells.insert(at, (to as u32, value)),
        }
    }

    pub fn take(&mut self, to: usize) -> Option<T> {
        let cells = self.listed();
        let at = cells.binary_search_by_key(&to, |cell| cell.0 as usize).ok()?;
        Some(cells.remove(at).1)
    }

    /// Adds cells whose targets rise, and reports each target that had no cell.
    pub fn add(&mut self, more: impl Iterator<Item = (usize, T)>, mut on_new: impl FnMut(usize)) {
        let old = std::mem::take(self.listed());
        let merged = old.into_iter().merge_join_by(more, |a, b| (a.0 as usize).cmp(&b.0));
        *self = Self::from_sorted(merged.map(|pair| match pair {
            EitherOrBoth::Left((to, value)) => (to as usize, value),
            EitherOrBoth::Both((_, a), (to, b)) => (to, a.plus(&b)),
            EitherOrBoth::Right((to, value)) => {
                on_new(to);
                (to, value)
            }
        }));
    }
}
