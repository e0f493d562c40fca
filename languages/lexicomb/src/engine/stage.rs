//! A pool of workers that keeps the order of its work.

use std::panic;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, bounded, select_biased};
use tracing::dispatcher::{self, Dispatch};

use crate::{ENGINE_LOGGER, Error};

/// The output of a stage, in the order of its input.
///
/// While it still holds the input, a worker queues a channel that will carry the result of the batch
/// that it took. So the queue has the input's order, and its bound covers the work under way too.
///
/// To drop it stops the workers, though not at once: one of them may be waiting for input.
pub struct Stage<Output> {
    queue: Receiver<Receiver<Vec<Output>>>,
    workers: Vec<JoinHandle<()>>,
}

impl<Output: Send + 'static> Stage<Output> {
    /// Applies `work` to each item of each batch; an item for which it gives nothing is dropped.
    pub fn start<Input>(
        name: &'static str,
        workers: usize,
        capacity: usize,
        batches: impl Iterator<Item = Vec<Input>> + Send + 'static,
        work: impl Fn(Input) -> Option<Output> + Clone + Send + 'static,
    ) -> Result<Self, Error> {
        let (sender, queue) = bounded(capacity);
        let batches = Arc::new(Mutex::new(batches.fuse()));
        let workers = (0..workers).map(|worker| {
            let (batches, sender, work) = (Arc::clone(&batches), sender.clone(), work.clone());
            let body = with_subscriber(move || {
                tracing::debug!(target: ENGINE_LOGGER, stage = name, worker, "worker started");
                while let Some((batch, result)) = take(&batches, &sender) {
                    tracing::trace!(target: ENGINE_LOGGER, stage = name, worker, items = batch.len(), "batch");
                    if result.send(batch.into_iter().filter_map(&work).collect()).is_err() {
                        break;
                    }
                }
            });
            thread::Builder::new()
                .name(name.to_string())
                .spawn(body)
                .map_err(|cause| Error::io("start a worker", cause))
        });
        Ok(Self { queue, workers: workers.collect::<Result<_, _>>()? })
    }

    /// The next batch, unless `stop` is disconnected first.
    pub fn next_unless(&mut self, stop: &Receiver<()>) -> Option<Vec<Output>> {
        select_biased! {
            recv(stop) -> _ => None,
            recv(self.queue) -> result => self.wait_for(result.ok()),
        }
    }

    fn wait_for(&mut self, result: Option<Receiver<Vec<Output>>>) -> Option<Vec<Output>> {
        if let Some(result) = result {
            return Some(result.recv().expect("a worker of the engine panicked"));
        }
        // A panic in the user's reader must not pass for the end of the stream.
        for worker in self.workers.drain(..) {
            worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
        None
    }
}

impl<Output: Send + 'static> Iterator for Stage<Output> {
    type Item = Vec<Output>;

    fn next(&mut self) -> Option<Vec<Output>> {
        self.wait_for(self.queue.recv().ok())
    }
}

/// The next batch, and where to send its result.
fn take<Batch, Output>(
    batches: &Mutex<impl Iterator<Item = Batch>>,
    queue: &Sender<Receiver<Output>>,
) -> Option<(Batch, Sender<Output>)> {
    let mut batches = batches.lock().ok()?;
    let batch = batches.next()?;
    let (sender, receiver) = bounded(1);
    queue.send(receiver).ok()?;
    Some((batch, sender))
}

/// Makes `body` log to this thread's subscriber, on whichever thread it runs.
pub fn with_subscriber<T>(body: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let subscriber = dispatcher::get_default(Dispatch::clone);
    move || dispatcher::with_default(&subscriber, body)
}
