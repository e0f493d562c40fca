//! Random sentences of a grammar.
//!
//! `graph` puts the rules and the spellings of their tokens in one graph, and `lengths` measures it.
//! `derive` walks it at random to get tokens, and `spacing` puts skipped text between them. The lexer
//! may still read them otherwise, so the parser has the last word.
//!
//! Postcondition: every sample has been accepted. Nothing depends on the platform or on hash order.

mod derive;
mod graph;
mod lengths;
mod random;
mod routes;
mod spacing;

use std::collections::VecDeque;

use luif::ErrorKind;

use crate::diagnostic::{Diagnostic, Report};
use crate::{Grammar, Parser};
use derive::{Derivation, Deriver};
use graph::{Graph, NodeId};
use lengths::Lengths;
use random::Random;
use routes::Routes;
use spacing::Spacer;

const LARGEST_SIZE: usize = 1_000_000;

/// A grammar whose shortest sentence is longer than this has no samples.
const LONGEST_SENTENCE: u64 = 4_000_000;

/// The derivations that are tried for one sample, and the bytes that the parser reads in all.
const MOST_ATTEMPTS: u32 = 2_000;
const MOST_READ: usize = 100_000_000;

/// The bytes that the parser reads while one derivation is mended.
const MOST_READ_TO_MEND: usize = 10_000_000;

/// A rejected sentence that is longer than this took long to mend, so the next is much shorter.
const CHEAP_LENGTH: u64 = 2_000;

/// The attempts that aim at one alternative. The lexer may make it impossible.
const AIMED_ATTEMPTS: u32 = 24;

/// The attempts in which the size is halved at every third, which leaves nothing of the largest.
const SHRINKING_ATTEMPTS: u32 = 63;

impl Grammar {
    /// An endless run of random sentences of the first start rule, which the parser has accepted.
    /// Actions are not run.
    ///
    /// Lengths vary up to about `size` characters, which can be a million at most. The run aims at
    /// the alternatives that it has not used yet, until none that fits in `size` is left. The same
    /// `seed` gives the same run on every platform. If no sentence can be found, an error ends the run.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let source = Source::new("list.luif", "List ::= [0-9]+ % ','", Notation::Luif);
    /// let grammar = Grammar::load(source, &Options::new())?;
    /// for sample in grammar.samples(7, 30)?.take(100) {
    ///     assert!(sample?.split(',').all(|digit| digit.parse::<u8>().is_ok()));
    /// }
    /// # Ok::<(), luif_gen::Report>(())
    /// ```
    pub fn samples(&self, seed: u64, size: usize) -> Result<impl Iterator<Item = Result<String, Report>>, Report> {
        if size > LARGEST_SIZE {
            return Err(Diagnostic::error(format!("the size of samples can be {LARGEST_SIZE} at most")).into());
        }
        let mut sampler = Some(Sampler::new(self, seed, size as u64)?);
        Ok(std::iter::from_fn(move || {
            let sample = sampler.as_mut()?.sample();
            sampler.take_if(|_| sample.is_err());
            Some(sample)
        }))
    }
}

struct Sampler<'grammar> {
    grammar: &'grammar Grammar,
    parser: Parser<'grammar>,
    graph: Graph,
    lengths: Lengths,
    routes: Routes,
    spacer: Spacer<'grammar>,
    random: Random,
    size: u64,
    /// What to aim at, unless it is used in the meantime.
    targets: VecDeque<NodeId>,
    is_used: Vec<bool>,
    /// Whether the last sample used a node that none before it had.
    has_found_more: bool,
    /// The bytes that the parser has read for the current sample.
    read: usize,
}

/// A sentence that the parser did not accept.
struct Rejection {
    text: String,
    error: luif::Error,
}

impl<'grammar> Sampler<'grammar> {
    fn new(grammar: &'grammar Grammar, seed: u64, size: u64) -> Result<Self, Report> {
        // A sample that takes seconds to parse is of no use for a test.
        let parser = grammar.parser()?.with_options(luif::Options::new().max_work(20_000_000));
        let graph = Graph::new(grammar);
        let lengths = Lengths::new(&graph);
        let shortest = lengths.of(graph.root).map(|length| length.least);
        let Some(shortest) = shortest.filter(|&shortest| shortest <= LONGEST_SENTENCE) else {
            let cause = match shortest {
                Some(_) => format!("its shortest sentence has more than about {LONGEST_SENTENCE} characters"),
                None => "each of its sentences needs a custom or external token, which has no spelling".to_owned(),
            };
            return Err(failure(grammar, &cause, |error| error));
        };
        let (size, mut random) = (size.max(shortest), Random::new(seed));
        let routes = Routes::new(&graph, &lengths);
        let mut targets: Vec<NodeId> = graph.ids().filter(|&id| routes.shortest_with(id) <= size).collect();
        random.shuffle(&mut targets);
        // A short run should show the rules before the corners of the tokens.
        targets.sort_by_key(|&target| graph.is_spelling(target));
        let (spacer, is_used) = (Spacer::new(grammar, &graph), vec![false; graph.len()]);
        Ok(Self {
            grammar,
            parser,
            graph,
            lengths,
            routes,
            spacer,
            random,
            size,
            targets: targets.into(),
            is_used,
            has_found_more: true,
            read: 0,
        })
    }

    fn sample(&mut self) -> Result<String, Report> {
        let root = self.graph.root;
        // Aimed samples tend to be short and alike, so free ones come first, for as long as they find new ground.
        let mut target = None;
        if !std::mem::take(&mut self.has_found_more) {
            target = std::iter::from_fn(|| self.targets.pop_front()).find(|target| !self.is_used[target.index()]);
        }
        self.read = 0;
        let (mut attempt, mut size) = (0, self.size);
        loop {
            if attempt >= AIMED_ATTEMPTS {
                target = (attempt >= SHRINKING_ATTEMPTS).then(|| self.any_target());
            }
            let route = self.routes.to(target.unwrap_or(root));
            let shortest = self.routes.shortest_with(target.unwrap_or(root));
            // The shorter a sentence, the fewer its chances to go wrong; but the shortest may all be wrong.
            let spare = match attempt {
                0..SHRINKING_ATTEMPTS => size.saturating_sub(shortest) >> (attempt / 3),
                _ => u64::from(attempt % SHRINKING_ATTEMPTS),
            };
            let length = shortest + self.random.mostly_high(spare);
            let rejection = match self.attempt(&route, length) {
                Ok(text) => return Ok(text),
                Err(rejection) => rejection,
            };
            if rejection.error.kind() == ErrorKind::Limit {
                self.size = self.size.min(length / 2);
                self.read += MOST_READ / 16;
            }
            size = size.min(self.size).min(CHEAP_LENGTH.max(length / 4));
            attempt += 1;
            if attempt == MOST_ATTEMPTS || self.read > MOST_READ {
                return Err(self.give_up(attempt, &rejection));
            }
        }
    }

    /// A last resort, for a grammar whose only accepted sentences are rare, or longer than the size.
    fn any_target(&mut self) -> NodeId {
        const LEEWAY: u64 = 1_000;
        let node = NodeId::new(self.random.up_to(self.graph.len() as u64 - 1) as usize);
        if self.routes.shortest_with(node) <= self.size + LEEWAY { node } else { self.graph.root }
    }

    /// Derives a sentence. Wherever the parser stops, it spells and spaces the nearest tokens anew.
    fn attempt(&mut self, route: &[(NodeId, u64)], length: u64) -> Result<String, Rejection> {
        /// The changes that may fail to get the parser any further. Each reaches one token further back.
        const PATIENCE: usize = 6;
        let breadth = [1, 3, 12][self.random.up_to(2) as usize];
        let mut deriver =
            Deriver { graph: &self.graph, lengths: &self.lengths, random: &mut self.random, route, breadth };
        let Derivation { mut tokens, used } = deriver.sentence(length);
        let all = 0..tokens.len();
        self.spacer.space(&mut tokens, all, &mut deriver);
        let (mut furthest, mut setbacks, most_read) = (0, 0, self.read + MOST_READ_TO_MEND);
        loop {
            self.spacer.lay_out(&mut tokens);
            let text: String = tokens.iter().flat_map(|token| [token.text.as_str(), &token.gap]).collect();
            self.read += text.len();
            let Err(error) = self.parser.recognize(&text) else {
                let used = used.iter().chain(tokens.iter().flat_map(|token| &token.used));
                used.for_each(|node| self.has_found_more |= !std::mem::replace(&mut self.is_used[node.index()], true));
                return Ok(text);
            };
            let mut end = 0;
            let before_error = tokens.iter().take_while(|token| {
                end += token.text.len() + token.gap.len();
                end <= error.span().start()
            });
            let stop = before_error.count();
            (furthest, setbacks) = if stop > furthest { (stop, 0) } else { (furthest, setbacks + 1) };
            if setbacks > PATIENCE || self.read > most_read || error.kind() == ErrorKind::Limit {
                return Err(Rejection { text, error });
            }
            let near = stop.saturating_sub(1 + setbacks)..tokens.len().min(stop + 1);
            tokens[near.clone()].iter_mut().for_each(|token| deriver.spell(token));
            self.spacer.space(&mut tokens, near.start.saturating_sub(1)..near.end, &mut deriver);
        }
    }

    fn give_up(&self, attempts: u32, Rejection { text, error }: &Rejection) -> Report {
        const SHOWN: usize = 60;
        let start: String = text.chars().take(SHOWN).collect();
        let rest = if start.len() < text.len() { "..." } else { "" };
        failure(self.grammar, &format!("the parser rejected all {attempts} sentences that were tried"), |diagnostic| {
            let diagnostic = diagnostic.with_note(format!("the last was {start:?}{rest}: {error}"));
            if error.kind() == ErrorKind::Limit {
                return diagnostic;
            }
            diagnostic
                .with_help("the longest token wins, so one may always swallow the next; `luif check` may say which")
        })
    }
}

fn failure(grammar: &Grammar, cause: &str, explain: impl FnOnce(Diagnostic) -> Diagnostic) -> Report {
    let start = grammar.model.rule(grammar.model.start_rules()[0]);
    let error = Diagnostic::error(format!("cannot find a sample of `{}`: {cause}", start.name)).at(start.place());
    Report::new(&grammar.sources, vec![explain(error)])
}
