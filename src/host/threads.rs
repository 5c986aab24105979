//! Independent work on all cores.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::files::{is_sealed, sealed_if};

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// `work` on each item, with the results in order.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if items.len() < 2 || *CORES == 1 {
        return items.iter().map(work).collect();
    }
    let (next, is_sealed) = (AtomicUsize::new(0), is_sealed());
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        sealed_if(is_sealed, || {
            taken.map_while(|at| Some((at, work(items.get(at)?)))).collect_vec()
        })
    };
    let results = std::thread::scope(|scope| {
        // If the system refuses a thread, this one does its share.
        let others = (1..(*CORES).min(items.len()))
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, worker).ok())
            .collect_vec();
        let joined = others.into_iter().flat_map(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        worker().into_iter().chain(joined).collect_vec()
    });
    results.into_iter().sorted_by_key(|result| result.0).map(|result| result.1).collect()
}

/// Both results, the second from another thread if the system grants one.
pub(crate) fn join<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    if *CORES == 1 {
        return (first(), second());
    }
    let is_sealed = is_sealed();
    let second = || sealed_if(is_sealed, &second);
    std::thread::scope(|scope| {
        let other = std::thread::Builder::new().spawn_scoped(scope, second);
        (
            first(),
            other.map_or_else(
                |_| second(),
                |thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            ),
        )
    })
}
