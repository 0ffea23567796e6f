//! Carries out a plan on one thread or several.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::{Plan, Progress, Sampler, Sampling, Solved, Tally, Target};
use crate::error::{Error, Result};
use crate::note::Note;
use crate::numeric::Sort;

/// Makes a thread's sampler.
type Factory<'a, 'b> = &'a (dyn Fn() -> Result<Box<dyn Sampler + 'b>> + Sync);

/// A batch, and where its tally goes.
type Job = (Range<u64>, Sender<Result<Tally>>);

const MOST_THREADS: usize = 256;
/// As much as a main thread has, since formulas and expressions are evaluated recursively.
const STACK_SIZE: usize = 8 << 20;

/// Samples until the options' stopping rule is met. The result, or the error, is the same for any number
/// of threads, and no run is kept.
pub fn estimate(target: &Target, options: &Sampling, progress: Progress, factory: Factory) -> Result<Solved> {
    let mut plan = Plan::new(target, options)?;
    let collect =
        |sampler: &mut dyn Sampler, runs| Tally::collect(sampler, options.seed, runs, target.points);
    let is_small = options.runs.is_some() && plan.batches().nth(1).is_none();
    let mut notes = Vec::new();
    if !cfg!(target_arch = "wasm32") && options.threads > 1 && !is_small {
        notes = share(&mut plan, options.threads.min(MOST_THREADS), progress, factory, &collect)?;
    }
    if !plan.is_done() {
        let mut sampler = factory()?;
        while let Some(runs) = plan.batches().next() {
            plan.absorb(&collect(&mut *sampler, runs)?)?;
            progress(plan.fraction());
        }
        notes = sampler.notes();
    }
    notes.order_by_key(Note::to_string);
    notes.dedup();
    let mut sampled = plan.report();
    sampled.curve.notes.extend(notes);
    Ok(sampled)
}

type Collect<'a> = &'a (dyn Fn(&mut dyn Sampler, Range<u64>) -> Result<Tally> + Sync);

/// Finishes the plan on other threads, unless the system grants none. Gives their samplers' notes.
fn share(
    plan: &mut Plan,
    threads: usize,
    progress: Progress,
    factory: Factory,
    collect: Collect,
) -> Result<Vec<Note>> {
    let (jobs, queue) = channel::<Job>();
    let queue = Mutex::new(Some(queue));
    std::thread::scope(|scope| {
        let spawn = || {
            let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
            builder.spawn_scoped(scope, || work(&queue, factory, collect)).ok()
        };
        let workers: Vec<_> = std::iter::from_fn(spawn).take(threads).collect();
        let started = workers.len();
        let outcome = if started > 0 { direct(plan, &jobs, 8 * started, progress) } else { Ok(()) };
        // Waiting workers wake up, and after an error the batches still in the queue are dropped.
        drop(jobs);
        drop(queue.lock().map(|mut queue| queue.take()));
        outcome.map(|()| workers.into_iter().flat_map(|worker| worker.join().unwrap_or_default()).collect())
    })
}

fn work(queue: &Mutex<Option<Receiver<Job>>>, factory: Factory, collect: Collect) -> Vec<Note> {
    let mut sampler = None;
    let next = || queue.lock().ok()?.as_ref()?.recv().ok();
    while let Some((runs, reply)) = next() {
        let sampler = sampler.get_or_insert_with(factory);
        let tally = sampler.as_mut().map_err(|error| error.clone()).and_then(|s| collect(&mut **s, runs));
        if reply.send(tally).is_err() {
            break;
        }
    }
    sampler.and_then(Result::ok).map_or(Vec::new(), |sampler| sampler.notes())
}

/// Keeps up to `window` batches under way, and absorbs them in their order.
fn direct(plan: &mut Plan, jobs: &Sender<Job>, window: usize, progress: Progress) -> Result<()> {
    let lost = || Error::input("a simulation thread ended without its result");
    while !plan.is_done() {
        let mut batches = plan.batches();
        let mut under_way = VecDeque::new();
        loop {
            for runs in batches.by_ref().take(window - under_way.len()) {
                let (reply, tally) = channel();
                jobs.send((runs, reply)).map_err(|_| lost())?;
                under_way.push_back(tally);
            }
            let Some(tally) = under_way.pop_front() else { break };
            plan.absorb(&tally.recv().map_err(|_| lost())??)?;
            progress(plan.fraction());
        }
    }
    Ok(())
}
