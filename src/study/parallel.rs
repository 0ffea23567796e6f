//! Spreads numbered jobs over threads.

/// The result of each of `count` jobs, in order. Once one fails, no more are started.
///
/// Jobs start in order, so the error is that of the first failing job whatever the number of threads.
#[cfg(not(target_arch = "wasm32"))]
pub fn map<T: Send, E: Send>(
    count: usize,
    threads: usize,
    job: &(dyn Fn(usize) -> Result<T, E> + Sync),
) -> Result<Vec<T>, E> {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    /// As much as a main thread has, since expressions are walked by recursion.
    const STACK: usize = 8 << 20;
    let next = AtomicUsize::new(0);
    let work = || {
        let indices =
            std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count);
        Vec::from_iter(indices.map(|index| (index, job(index).inspect_err(|_| next.store(count, Relaxed)))))
    };
    let mut results = std::thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn = |_| std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads.min(count)).filter_map(spawn).collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// A browser has workers in place of threads.
#[cfg(target_arch = "wasm32")]
pub fn map<T, E>(count: usize, _threads: usize, job: &dyn Fn(usize) -> Result<T, E>) -> Result<Vec<T>, E> {
    (0..count).map(job).collect()
}
