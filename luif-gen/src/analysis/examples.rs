//! Inputs that show a point: from symbols to text, and what the real parser makes of it.

use std::ops::Range;

use luif::__internal::{ProductionId, Supplier, Symbol, Tables, index_type};
use luif::__v1::Job;
use luif::syntax::{Event, NodeKind};

use super::Analysis;
use super::words::Words;
use crate::diagnostic::Diagnostic;

index_type!(
    /// One of a grammar's start rules.
    pub(super) StartId
);

/// For parsing examples, which are short.
pub(super) const QUICKLY: luif::Options = luif::Options::new().max_work(100_000).max_memory(16 << 20).max_recovery(500);

/// How long an example is, in sixteenths of a token.
pub(super) type Cost = u64;
const TOKEN: Cost = 16;
/// No example is useful past this.
const LONGEST: Cost = 400 * TOKEN;

/// The cheapest text of each symbol.
pub(super) struct Shortest {
    costs: Vec<Cost>,
    productions: Vec<Option<ProductionId>>,
}

impl Shortest {
    pub(super) fn new(tables: &Tables, words: &Words<'_>) -> Self {
        let mut costs = vec![Cost::MAX; tables.symbol_count as usize];
        costs[Symbol::END.index()] = 0;
        for (id, terminal) in tables.terminals.iter().enumerate().skip(1) {
            costs[id] = match words.of(Symbol::new(id)) {
                None => 4 * TOKEN,
                // A name fits more rules than other tokens do, so it brings out more.
                Some(word) if terminal.unbounded && word.chars().all(char::is_alphabetic) => TOKEN,
                Some(_) => TOKEN + 1,
            };
        }
        let mut shortest = Self { productions: vec![None; costs.len()], costs };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in tables.productions.iter().enumerate().rev() {
                let (left, cost) = (production.left.index(), shortest.cost(&production.right));
                if cost < shortest.costs[left] {
                    (shortest.costs[left], shortest.productions[left]) = (cost, Some(ProductionId::new(id)));
                    changed = true;
                }
            }
        }
        shortest
    }

    pub(super) fn cost(&self, symbols: &[Symbol]) -> Cost {
        symbols.iter().fold(0, |total, symbol| total.saturating_add(self.costs[symbol.index()]))
    }

    /// The terminals of the cheapest text of `symbols`, unless they are too many to show.
    pub(super) fn expand(&self, tables: &Tables, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        if self.cost(symbols) > LONGEST {
            return None;
        }
        let mut terminals = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match self.productions[symbol.index()] {
                _ if self.costs[symbol.index()] == 0 => {}
                Some(production) => pending.extend(tables.productions[production.index()].right.iter().rev()),
                None => terminals.push(symbol),
            }
        }
        Some(terminals)
    }
}

/// The symbols of a whole input, or of a part of one, divided at the point that it is to show.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Sentence {
    pub(super) start: StartId,
    pub(super) before: Vec<Symbol>,
    pub(super) after: Vec<Symbol>,
}

impl Sentence {
    /// The same with `inner` at its point.
    pub(super) fn around(&self, inner: &Self) -> Self {
        let (before, after) = ([&self.before[..], &inner.before].concat(), [&inner.after[..], &self.after].concat());
        Self { start: self.start, before, after }
    }

    /// The same with more symbols just before its point, and just after.
    pub(super) fn with(&self, before: &[Symbol], after: &[Symbol]) -> Self {
        self.around(&Self { start: self.start, before: before.to_vec(), after: after.to_vec() })
    }
}

/// A sentence's tokens, whose text can still be changed.
#[derive(Clone)]
pub(super) struct Draft {
    start: StartId,
    pub(super) pieces: Vec<Piece>,
    /// The number of pieces before the sentence's point.
    pub(super) point: usize,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub(super) terminal: Symbol,
    /// What to write before it, unless it is the first.
    pub(super) gap: String,
    pub(super) text: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Example {
    pub(super) start: StartId,
    pub(super) text: String,
    /// Where each piece of its draft is.
    pub(super) spans: Vec<Range<usize>>,
    /// If its text is only the names of tokens, those tokens.
    pub(super) stream: Option<Vec<Symbol>>,
}

impl Analysis<'_> {
    pub(super) fn draft(&self, sentence: &Sentence) -> Option<Draft> {
        let mut terminals = self.shortest.expand(self.tables, &sentence.before)?;
        let point = terminals.len();
        terminals.extend(self.shortest.expand(self.tables, &sentence.after)?);
        let piece = |terminal: Symbol| {
            let touches = self.terminal(terminal).adjacent_copy_of.is_some();
            let gap = if touches { String::new() } else { self.words.gap.clone() };
            Piece { terminal, gap, text: self.words.of(terminal).unwrap_or_default().to_owned() }
        };
        Some(Draft { start: sentence.start, pieces: terminals.into_iter().map(piece).collect(), point })
    }

    pub(super) fn is_spelled(&self, draft: &Draft) -> bool {
        draft.pieces.iter().all(|piece| self.words.of(piece.terminal).is_some())
    }

    /// Each run of layout tokens becomes one line break, and the indentation of the next line.
    pub(super) fn write(&self, draft: &Draft) -> Example {
        let layout = self.tables.layouts.get(draft.start.index());
        let (mut text, mut spans) = (String::new(), Vec::new());
        let (mut depth, mut ends_line) = (0_usize, false);
        for piece in &draft.pieces {
            if self.terminal(piece.terminal).supplier == Supplier::Layout {
                depth += usize::from(layout.is_some_and(|it| it.indent == Some(piece.terminal)));
                depth = depth.saturating_sub(usize::from(layout.is_some_and(|it| it.undent == Some(piece.terminal))));
                ends_line = true;
            } else if !piece.text.is_empty() && std::mem::take(&mut ends_line) {
                text += &format!("\n{}", "  ".repeat(depth));
            } else if !piece.text.is_empty() && !text.is_empty() {
                text += &piece.gap;
            }
            spans.push(text.len()..text.len() + piece.text.len());
            text += &piece.text;
        }
        if ends_line {
            text.push('\n');
        }
        Example { start: draft.start, text, spans, stream: None }
    }

    /// Where some tokens have no spelling, each can stand for its name, and the lexer is left out.
    pub(super) fn write_names(&self, draft: &Draft) -> Example {
        let (mut text, mut spans, mut stream) = (String::new(), Vec::new(), Vec::new());
        for piece in draft.pieces.iter().filter(|piece| !self.terminal(piece.terminal).is_marker) {
            let name = &self.terminal(piece.terminal).name;
            if !text.is_empty() && self.terminal(piece.terminal).adjacent_copy_of.is_none() {
                text.push(' ');
            }
            spans.push(text.len()..text.len() + name.len());
            stream.push(self.tables.original(piece.terminal));
            text += name;
        }
        Example { start: draft.start, text, spans, stream: Some(stream) }
    }

    /// Says which rule an example is parsed from, unless `luif parse` would choose it too.
    pub(super) fn naming_start(&self, diagnostic: Diagnostic, start: StartId) -> Diagnostic {
        match self.grammar.model.start_rules().get(start.index()) {
            Some(&rule) if start.index() > 0 => {
                diagnostic.with_note(format!("the start rule is `{}`", self.name(rule)))
            }
            _ => diagnostic,
        }
    }

    pub(super) fn job<'job>(&'job self, example: &'job Example) -> Job<'job> {
        let job = self.grammar.machine().job(example.start.index(), &example.text, &QUICKLY);
        match &example.stream {
            Some(stream) => job.with_tokens(stream.iter().map(|it| Some(it.0)).zip(example.spans.iter().cloned())),
            None => job,
        }
    }

    /// Where the parser finds a syntax error, if it does.
    pub(super) fn rejection(&self, example: &Example) -> Option<usize> {
        let error = self.job(example).recognize().err()?;
        crate::grammar::is_syntax_error(&error).then(|| error.span().start())
    }

    /// Where the parser finds leaves of this kind, repairing the example if need be.
    pub(super) fn leaves(&self, example: &Example, kind: NodeKind) -> Vec<Range<usize>> {
        let Some(tree) = self.job(example).lossless_tree().tree else { return Vec::new() };
        let span = |event| match event {
            Event::Token(leaf) if leaf.kind() == kind => Some(leaf.span().range()),
            _ => None,
        };
        tree.root().walk().filter_map(span).collect()
    }
}
