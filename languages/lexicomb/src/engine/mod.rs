//! The four stages that a stream goes through: lexical_analyse, parse, evaluate and report.

mod stage;
mod stream;

use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use std::{iter, panic, thread};

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded, select};

pub use stream::{Stream, Summary};

use crate::configuration::{LARGEST_QUEUE, MOST_WORKERS};
use crate::lines::{Line, Lines};
use crate::runtime::State;
use crate::syntax::{self, Statement};
use crate::{Configuration, ENGINE_LOGGER, Error, Lexicon, Value};
use stage::{Stage, with_subscriber};
use stream::Sinks;

/// Waking a thread costs more than a statement does, so what is ready travels together, up to this many.
const LARGEST_BATCH: usize = 256;

/// Results wait in the queues until they add up to this many bytes; then evaluation waits for them.
const MOST_WAITING_BYTES: usize = 256 << 10;

/// What one statement came to.
struct Outcome {
    result: Result<Success, Error>,
    /// Dropped when the outcome has been delivered, which tells the evaluate stage so.
    _receipt: Option<Sender<()>>,
}

struct Success {
    line: usize,
    value: Value,
    /// Filled in by the report stage, if it is wanted.
    json: String,
}

/// The evaluate stage.
struct Evaluator<'run> {
    name: &'run Arc<str>,
    lexicon: &'run Lexicon,
    state: &'run mut State,
    wants_values: bool,
    keeps_going: bool,
    outcomes: Sender<Outcome>,
    /// Disconnected when nothing more will be delivered.
    stop: Receiver<()>,
}

pub fn run(
    stream: Stream<'_>,
    lexicon: &Lexicon,
    state: &mut State,
    configuration: &Configuration,
) -> Result<Summary, Error> {
    let Stream { name, input, sinks } = stream;
    let Configuration { workers, limits, .. } = configuration;
    let queue_size = configuration.queue_size.clamp(1, LARGEST_QUEUE);
    let batch_size = (queue_size / 4).clamp(1, LARGEST_BATCH);
    let capacity = queue_size / batch_size;
    let threads = |wanted: usize| wanted.clamp(1, MOST_WORKERS);
    tracing::info!(target: ENGINE_LOGGER, stream = %name, queue_size, ?workers, "stream started");
    if workers.evaluate > 1 {
        tracing::warn!(target: ENGINE_LOGGER, "evaluate uses one worker, since each statement can depend on the one before it");
    }

    let mut lines = Lines::new(Arc::clone(&name), input, limits.max_line_length);
    let batches = iter::from_fn(move || {
        let first = lines.next()?;
        Some(iter::once(first).chain(iter::from_fn(|| lines.next_ready())).take(batch_size).collect())
    });
    let lexical_analyse = on_lines(&name, syntax::scan);
    let scanned =
        Stage::start("lexical_analyse", threads(workers.lexical_analyse), capacity, batches, lexical_analyse)?;
    let parsed = Stage::start("parse", threads(workers.parse), capacity, scanned, on_lines(&name, Statement::parse))?;

    let (outcomes, evaluated) = bounded(queue_size);
    let batches = iter::from_fn(move || {
        let first = evaluated.recv().ok()?;
        Some(iter::once(first).chain(evaluated.try_iter()).take(batch_size).collect())
    });
    let (wants_json, has_receiver) = (sinks.json.is_some(), sinks.values.is_some());
    let reported = Stage::start("report", threads(workers.report), capacity, batches, move |mut outcome: Outcome| {
        if let (true, Ok(success)) = (wants_json, &mut outcome.result) {
            success.json = format!("{}\n", success.value);
        }
        Some(outcome)
    })?;

    let summary = thread::scope(|scope| {
        let (running, stop) = bounded(1);
        let (wants_values, keeps_going) = (wants_json || has_receiver, sinks.errors.is_some());
        let evaluator = Evaluator { name: &name, lexicon, state, wants_values, keeps_going, outcomes, stop };
        let evaluate = thread::Builder::new()
            .name("evaluate".to_string())
            .spawn_scoped(scope, with_subscriber(move || evaluator.run(parsed)))
            .map_err(|cause| Error::io("start a worker", cause))?;
        let delivered = deliver(reported, sinks);
        drop(running);
        let summary = evaluate.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        delivered.map_err(|cause| Error::io("write the results", cause))?;
        summary
    })?;
    tracing::info!(target: ENGINE_LOGGER, stream = %name, summary.succeeded, summary.failed, "stream ended");
    Ok(summary)
}

/// The work of a stage on lines. An error from an earlier stage passes through, to be met in its turn.
fn on_lines<T>(
    name: &Arc<str>,
    work: fn(&Arc<str>, Line) -> Result<Option<T>, Error>,
) -> impl Fn(Result<Line, Error>) -> Option<Result<T, Error>> + Clone + use<T> {
    let name = Arc::clone(name);
    move |line| line.and_then(|line| work(&name, line)).transpose()
}

impl Evaluator<'_> {
    fn run(mut self, mut statements: Stage<Result<Statement, Error>>) -> Result<Summary, Error> {
        tracing::debug!(target: ENGINE_LOGGER, stage = "evaluate", worker = 0, "worker started");
        let (mut summary, mut waiting_bytes) = (Summary::default(), 0);
        while let Some(batch) = statements.next_unless(&self.stop) {
            tracing::trace!(target: ENGINE_LOGGER, stage = "evaluate", worker = 0, items = batch.len(), "batch");
            for statement in batch {
                if self.stop.try_recv() == Err(TryRecvError::Disconnected) {
                    break;
                }
                // With no line to blame, the input as a whole is unreadable, and there is nothing to go on with.
                let statement = match statement {
                    Err(error) if error.file().is_none() => return Err(error),
                    other => other,
                };
                match statement.and_then(|statement| self.evaluate(&statement)) {
                    Ok(success) => {
                        summary.succeeded += 1;
                        if let Some((success, bytes)) = success {
                            self.send(Ok(success), bytes, &mut waiting_bytes);
                        }
                    }
                    Err(error) if self.keeps_going => {
                        summary.failed += 1;
                        self.send(Err(error), 0, &mut waiting_bytes);
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(summary)
    }

    /// The result and its size, if results are wanted. To copy a growing hash for nothing would be quadratic.
    fn evaluate(&mut self, statement: &Statement) -> Result<Option<(Success, usize)>, Error> {
        if !self.wants_values {
            return self.state.run(self.lexicon, self.name, statement).map(|()| None);
        }
        let copy = self.state.run_and_copy(self.lexicon, self.name, statement)?;
        Ok(Some((Success { line: statement.line.number, value: copy.value, json: String::new() }, copy.bytes)))
    }

    fn send(&self, result: Result<Success, Error>, bytes: usize, waiting_bytes: &mut usize) {
        *waiting_bytes += bytes;
        let (receipt, delivery) = (*waiting_bytes > MOST_WAITING_BYTES).then(|| bounded(0)).unzip();
        // Sending fails only once delivery has ended, which `stop` tells too.
        if let (Ok(()), Some(delivery)) = (self.outcomes.send(Outcome { result, _receipt: receipt }), delivery) {
            *waiting_bytes = 0;
            select! {
                recv(delivery) -> _ => {}
                recv(self.stop) -> _ => {}
            }
        }
    }
}

fn deliver(reported: Stage<Outcome>, sinks: Sinks<'_>) -> io::Result<()> {
    let Sinks { json, mut values, mut errors } = sinks;
    let mut output = BufWriter::new(json.unwrap_or_else(|| Box::new(io::sink())));
    for batch in reported {
        for outcome in batch {
            match outcome.result {
                Ok(Success { line, value, json }) => {
                    output.write_all(json.as_bytes())?;
                    if let Some(receive) = &mut values {
                        receive(line, value);
                    }
                }
                Err(error) => {
                    // Where both go to one terminal, an error follows the results before it.
                    output.flush()?;
                    if let Some(receive) = &mut errors {
                        receive(error);
                    }
                }
            }
        }
        output.flush()?;
    }
    Ok(())
}
