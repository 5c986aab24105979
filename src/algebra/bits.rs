//! Sets of small numbers as slices of words, for callers that keep many sets in one array.

/// The set of `members`, with room for the numbers below `size`.
pub(crate) fn of(size: usize, members: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut set = vec![0; size.div_ceil(32)];
    members.into_iter().for_each(|member| insert(&mut set, member as usize));
    set
}

#[inline]
pub(crate) fn insert(set: &mut [u32], member: usize) {
    set[member / 32] |= 1 << (member % 32);
}

#[inline]
pub(crate) fn contains(set: &[u32], member: usize) -> bool {
    set[member / 32] >> (member % 32) & 1 == 1
}

/// Adds the members of `more`, as far as `set` has room.
#[inline]
pub(crate) fn include(set: &mut [u32], more: &[u32]) {
    set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

#[inline]
pub(crate) fn is_subset(small: &[u32], large: &[u32]) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}

/// The members, rising.
#[inline]
pub(crate) fn ones(set: &[u32]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(index * 32 + bit)
        })
    })
}
