//! Building a [`Tree`] from the steps of a parse.

use alloc::vec::Vec;

use super::forest::Replay;
use super::{Builder, Job, recovering};
use crate::collections::make_room;
use crate::earley::Task;
use crate::lex::{GapReader, TableScanner};
use crate::lr::Frames;
use crate::syntax::{Element, ElementId, NodeKind, Tree};
use crate::tables::{Production, ProductionId, Supplier, Symbol};
use crate::{ActionError, Error, Recovered, Span};

struct TreeBuilder<'tree> {
    tree: Tree<'tree>,
    /// The elements that have no parent yet.
    waiting: Vec<ElementId>,
    /// For each frame of the parser's stack, where its elements start in `waiting`.
    firsts: Vec<usize>,
    /// For a lossless tree: what reads the text between tokens, and where the last token ended.
    gaps: Option<(GapReader<'tree>, usize)>,
    root: ProductionId,
}

/// The tree of an input that must be valid.
#[inline]
pub(crate) fn parse<'tree>(job: &Job<'tree>) -> Result<Tree<'tree>, Error> {
    let mut builder = TreeBuilder::new(&job.task, false);
    super::parse(job, TableScanner::WHOLE, &mut builder)?;
    Ok(builder.finish())
}

/// The tree of the longest valid input that this one starts with.
#[inline]
pub(crate) fn parse_prefix<'tree>(job: &Job<'tree>) -> Result<Tree<'tree>, Error> {
    job.check()?;
    let mut builder = TreeBuilder::new(&job.task, false);
    super::replay(&job.task, super::prefix::steps_of_prefix(&job.task)?, &mut builder)?;
    Ok(builder.finish())
}

/// One tree of a forest.
#[inline]
pub(crate) fn replay<'tree>(replay: Replay<'_, 'tree>) -> Result<Tree<'tree>, Error> {
    let builder = TreeBuilder::new(replay.task, false);
    Ok(replay.run(builder)?.0.finish())
}

/// The tree of any input, with or without its every byte.
#[inline]
pub(crate) fn recover<'tree>(job: &Job<'tree>, is_lossless: bool) -> Recovered<Tree<'tree>> {
    let mut builder = TreeBuilder::new(&job.task, is_lossless);
    let error = match recovering::attempt(job, TableScanner::WHOLE, &mut builder) {
        Ok(_) => return Recovered { tree: Some(builder.finish()), errors: Vec::new() },
        Err(error) => error,
    };
    builder = TreeBuilder::new(&job.task, is_lossless);
    let Recovered { tree, errors } = recovering::recover(job, TableScanner::WHOLE, error, &mut builder);
    Recovered { tree: tree.map(|_| builder.finish()), errors }
}

impl<'tree> TreeBuilder<'tree> {
    #[inline]
    fn new(task: &Task<'tree>, is_lossless: bool) -> Self {
        let tree = Tree { tables: &task.machine.tables, input: task.input, elements: Vec::new(), children: Vec::new() };

        Self {
            root: tree.tables.starts[task.start],
            tree,
            waiting: Vec::new(),
            firsts: Vec::new(),
            gaps: is_lossless.then(|| (GapReader::new(task.lexer(), task.from), 0)),
        }
    }

    /// Makes an element of all that is waiting from `first` on.
    #[inline]
    fn add(&mut self, kind: NodeKind, name: u32, span: Span, first: usize) {
        let start = self.tree.children.len() as u32;
        if first < self.waiting.len() {
            make_room(&mut self.tree.children);
            self.tree.children.reserve_exact(self.waiting.len() - first);
            self.tree.children.extend(self.waiting.drain(first..));
        }
        self.waiting.push(ElementId::new(self.tree.elements.len()));
        make_room(&mut self.tree.elements);
        self.tree.elements.push(Element { kind, name, span, children: (start, self.tree.children.len() as u32) });
    }

    /// In a lossless tree, adds the text between the last token and `next`.
    #[inline]
    fn add_gap(&mut self, next: Span) {
        while let Some((reader, position)) = &mut self.gaps {
            let Some((terminal, span)) = reader.next(*position, next.start()) else { return *position = next.end() };
            *position = span.end();
            let kind = if terminal.is_some() { NodeKind::Skipped } else { NodeKind::Unexpected };
            self.add(kind, terminal.unwrap_or(Symbol::END).0, span, self.waiting.len());
        }
    }

    #[inline]
    fn drop_hidden(&mut self, production: &Production, base: usize) {
        for frame in production.hidden.iter().rev().map(|&child| base + child as usize) {
            let end = self.firsts.get(frame + 1).map_or(self.waiting.len(), |&end| end.min(self.waiting.len()));
            self.waiting.drain(self.firsts[frame]..end);
        }
    }

    /// The root of a lossless tree takes in the text before and after it.
    #[inline]
    fn finish(mut self) -> Tree<'tree> {
        if self.gaps.is_none() {
            return self.tree;
        }
        let length = self.tree.input.len();
        self.add_gap(Span::within_limit(length, length));

        if let Some(place) = self.waiting.iter().position(|id| self.tree.elements[id.index()].kind == NodeKind::Rule) {
            let Element { children: (start, end), name, .. } = self.tree.elements[self.waiting[place].index()];
            self.root = ProductionId(name);
            self.waiting =
                [&self.waiting[..place], &self.tree.children[start as usize..end as usize], &self.waiting[place + 1..]]
                    .concat();
        }
        self.add(NodeKind::Rule, self.root.0, Span::within_limit(0, length), 0);
        self.tree
    }
}

impl Builder for TreeBuilder<'_> {
    const SEES_TOKENS: bool = true;

    #[inline]
    fn shift(&mut self, terminal: Symbol, span: Span) {
        self.firsts.push(self.waiting.len());
        let described = &self.tree.tables.terminals[terminal.index()];
        let kind = match span.is_empty() {
            false => NodeKind::Token,
            true if described.supplier == Supplier::Layout => NodeKind::Layout,
            true if described.can_be_empty => NodeKind::Token,
            true => NodeKind::Missing,
        };
        if self.gaps.is_some() && !span.is_empty() {
            self.add_gap(span);
        }
        if let Some((reader, _)) = &mut self.gaps {
            reader.pass(terminal, span);
        }
        if !described.is_marker {
            self.add(kind, terminal.0, span, self.waiting.len());
        }
    }

    #[inline]
    fn reduce(&mut self, number: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        let production = &self.tree.tables.productions[number as usize];
        let span = frames.join(production.right.len(), false);
        let base = self.firsts.len() - production.right.len();
        let first = self.firsts.get(base).copied().unwrap_or(self.waiting.len());
        let elements = &self.tree.elements;
        // Text that comes before a node's first token belongs to its parent.
        let is_gap = |id: &&ElementId| matches!(elements[id.index()].kind, NodeKind::Skipped | NodeKind::Unexpected);
        let is_node = production.alternative > 0;
        let inside = first
            + if is_node || production.is_text { self.waiting[first..].iter().take_while(is_gap).count() } else { 0 };
        if production.is_text && self.waiting[inside..].iter().all(|id| elements[id.index()].kind == NodeKind::Token) {
            // Its characters are the newest elements, so they can be taken back.
            self.tree.elements.truncate(self.waiting.get(inside).map_or(elements.len(), |oldest| oldest.index()));
            self.waiting.truncate(inside);
            self.add(NodeKind::Token, Symbol::END.0, span, inside);
        } else if self.gaps.is_none() {
            self.drop_hidden(production, base);
        }
        if is_node {
            self.add(NodeKind::Rule, number, span, inside);
        }
        self.firsts.truncate(base);
        self.firsts.push(first);
        Ok(())
    }
}
