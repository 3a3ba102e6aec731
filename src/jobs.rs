//! Many independent jobs, each known by its index.
//!
//! A job's result depends on its index alone, and results are taken up in order. So a run gives
//! the same on any number of threads, and a cancelled run is exactly a shorter one. Threads serve
//! [`Jobs`] here; in the page, `www/js/pool.js` does the same with Web Workers.

use std::collections::BTreeMap;

/// Work that can be done in any order.
pub trait Jobs: Sync {
    /// What one job gives.
    type Output: Send;

    /// Does the job of this index.
    fn run(&self, index: usize) -> Self::Output;
}

impl<Output: Send, F: Fn(usize) -> Output + Sync> Jobs for F {
    type Output = Output;

    fn run(&self, index: usize) -> Output {
        self(index)
    }
}

/// Holds results that arrive early until those before them are in.
#[derive(Debug)]
pub struct InOrder<T> {
    next: usize,
    early: BTreeMap<usize, T>,
}

impl<T> InOrder<T> {
    /// Waits for the result of this index first.
    pub fn starting_at(next: usize) -> Self {
        Self { next, early: BTreeMap::new() }
    }

    /// The results that are now due. One that was already given out is ignored.
    pub fn accept(&mut self, index: usize, result: T) -> impl Iterator<Item = T> {
        if index >= self.next {
            self.early.insert(index, result);
        }
        std::iter::from_fn(|| self.early.remove(&self.next).inspect(|_| self.next += 1))
    }
}

/// One for each core; in the page, where workers take their place, one.
pub fn default_threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The results of the first `count` jobs.
pub(crate) fn all<J: Jobs>(jobs: &J, count: usize, threads: usize) -> Vec<J::Output> {
    let mut outputs = Vec::with_capacity(count);
    #[cfg(not(target_arch = "wasm32"))]
    run(jobs, 0..count, threads, |output| {
        use std::ops::ControlFlow::{Break, Continue};
        let Some(output) = output else { return Break(()) };
        outputs.push(output);
        Continue(())
    });
    #[cfg(target_arch = "wasm32")]
    let _ = threads;
    // Without threads, and from a job that panicked on one, so that the panic is not lost.
    outputs.extend((outputs.len()..count).map(|index| jobs.run(index)));
    outputs
}

/// Hands each result to `take` in order, until it says to stop. A job that panics gives `None`.
#[cfg(not(target_arch = "wasm32"))]
pub fn run<J: Jobs>(
    jobs: &J,
    indices: std::ops::Range<usize>,
    threads: usize,
    mut take: impl FnMut(Option<J::Output>) -> std::ops::ControlFlow<()>,
) {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::atomic::{AtomicUsize, Ordering};

    let next = &AtomicUsize::new(indices.start);
    let attempt = |index| (index, catch_unwind(AssertUnwindSafe(|| jobs.run(index))).ok());
    std::thread::scope(|scope| {
        let (sender, receiver) = std::sync::mpsc::sync_channel(threads.max(1));
        for sender in std::iter::repeat_n(sender, threads.max(1).min(indices.len())) {
            let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let mut claims = claims.take_while(|&index| index < indices.end);
            // Sending fails once the receiver has stopped.
            scope.spawn(move || claims.try_for_each(|index| sender.send(attempt(index)).ok()));
        }
        let (mut order, mut done) = (InOrder::starting_at(indices.start), receiver.into_iter());
        let _ = done.try_for_each(|(at, output)| order.accept(at, output).try_for_each(&mut take));
    });
}
