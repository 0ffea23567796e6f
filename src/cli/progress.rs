//! A progress bar for slow work, on a terminal only.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::text::printable;
use crate::error::Result;
use crate::study::Study;

const STEPS: u64 = 1000;
/// Work that is quicker than this never shows a bar.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

/// Does `work` on the study, and shows how far it is if it takes a while. The bar is gone when this returns.
pub fn watch<T>(study: &mut Study, label: &str, work: impl FnOnce(&Study) -> Result<T>) -> Result<T> {
    if !std::io::stderr().is_terminal() {
        return work(study);
    }
    let done = Arc::new(AtomicU64::new(0));
    let told = Arc::clone(&done);
    study.on_progress(move |share| told.store((share * STEPS as f64) as u64, Relaxed));
    std::thread::scope(|scope| {
        let (working, ended) = channel::<()>();
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !goes_on(PATIENCE) {
                return;
            }
            let style = |template| ProgressStyle::with_template(template).expect("the template is fixed");
            let unknown = style("{spinner} {msg} {elapsed}");
            let known = style("{msg} [{bar:30}] {percent}% {elapsed}").progress_chars("=> ");
            let bar = ProgressBar::new(STEPS).with_message(printable(label)).with_elapsed(PATIENCE);
            while goes_on(FRAME) {
                let position = done.load(Relaxed);
                bar.set_style(if position == 0 { &unknown } else { &known }.clone());
                bar.set_position(position);
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let result = work(study);
        drop(working);
        result
    })
}
