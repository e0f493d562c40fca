//! Times parsers against each other.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use super::{Measurement, peak_heap, time};

/// Contestants take turns so that a busy spell on the machine hits all of them alike.
const ROUNDS: u32 = 8;
const TURN: Duration = Duration::from_millis(125);

/// The parsers that meet on one input.
///
/// ```
/// let mut lineup = harness::Lineup::new("12");
/// lineup.add("integer", str::parse::<u8>);
/// lineup.add("real", str::parse::<f64>);
/// lineup.contestants()[1].run();
/// ```
pub struct Lineup<'input> {
    input: &'input str,
    contestants: Vec<Contestant<'input>>,
}

impl<'input> Lineup<'input> {
    pub fn new(input: &'input str) -> Self {
        Self { input, contestants: Vec::new() }
    }

    /// Enters a parser. Its tree may borrow from the input, and dropping the tree is timed too.
    pub fn add<Tree, Error: Debug>(
        &mut self,
        name: &'static str,
        parse: impl Fn(&'input str) -> Result<Tree, Error> + 'input,
    ) {
        let input = self.input;
        let parse_and_drop = Box::new(move || match parse(black_box(input)) {
            Ok(tree) => drop(black_box(tree)),
            Err(error) => panic!("{name} rejected its input: {error:?}"),
        });
        self.contestants.push(Contestant { name, parse_and_drop });
    }

    pub fn contestants(&self) -> &[Contestant<'input>] {
        &self.contestants
    }

    /// The best time and the peak heap of each contestant, in the order they were added.
    pub fn measure(&self) -> Vec<Measurement> {
        let mut measurements: Vec<_> = self
            .contestants
            .iter()
            .map(|contestant| Measurement {
                name: contestant.name,
                time: Duration::MAX,
                peak_bytes: peak_heap(|| contestant.run()),
            })
            .collect();
        for _ in 0..ROUNDS {
            for (contestant, measurement) in self.contestants.iter().zip(&mut measurements) {
                measurement.time = measurement.time.min(contestant.best_of_turn());
            }
        }
        measurements
    }
}

pub struct Contestant<'input> {
    pub name: &'static str,
    parse_and_drop: Box<dyn Fn() + 'input>,
}

impl Contestant<'_> {
    /// Parses the input and drops the tree.
    ///
    /// # Panics
    ///
    /// If the parser rejects the input, because giving up early would pass for speed.
    pub fn run(&self) {
        (self.parse_and_drop)();
    }

    /// Runs twice, so that a profiler that collects only in `counted_run` sees nothing that is done on first use.
    pub fn profile(&self) {
        self.run();
        self.counted_run();
    }

    #[inline(never)]
    fn counted_run(&self) {
        self.run();
        // A tail call would leave no frame to collect in.
        black_box(());
    }

    fn best_of_turn(&self) -> Duration {
        // The allocator puts off some of the work of freeing until later calls. After an untimed
        // run, a contestant pays for its own leftovers and not for those of the one before it.
        self.run();
        let turn_start = Instant::now();
        let mut best = Duration::MAX;
        loop {
            best = best.min(time(|| self.run()));
            if turn_start.elapsed() >= TURN {
                return best;
            }
        }
    }
}
