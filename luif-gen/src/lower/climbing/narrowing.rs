//! Copies of an operator's production, and of the carriers in it, that start and end as asked.
//!
//! Where a child can be empty, its neighbour may be the one at the edge. So each child that can be the
//! first or last with text makes a form of its own. With `X` for the last operand, and `Y` for the whole
//! expressions that leave no `else` dangling:
//!
//! ```text
//! before:  'if' E 'then' E Else           Else -> | 'else' E
//! after:   'if' E 'then' X Else(empty)
//!          'if' E 'then' Y Else(X)        Else(X) -> 'else' X
//! ```

use std::collections::HashMap;

use luif::__internal::index_type;

use super::MOST_PRODUCTIONS;
use super::continuations::Continuations;
use super::edges::{Edges, Ends, Signs};
use crate::lower::copies::Copies;
use crate::lower::{Child, NonterminalId, Production, Symbol};

index_type!(pub(super) RunId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Start {
    /// It does not start its operator.
    Enclosed,
    Token,
    /// An operand, which is this symbol.
    Operand(NonterminalId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Finish {
    /// It does not end its operator, and an operand at its end is whole.
    Enclosed,
    /// Its operator could end here, but goes on. An operand at its end is this symbol.
    Continued(NonterminalId),
    Token,
    /// An operand, which is this symbol, with exactly these continuations left untaken.
    Operand(NonterminalId, Continuations),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub(super) symbol: NonterminalId,
    pub(super) start: Start,
    pub(super) finish: Finish,
    /// The run that it is a part of.
    pub(super) run: Option<RunId>,
}

pub(super) struct Run {
    pub(super) signs: Signs,
    /// What stands before one of them, unless it starts the run.
    pub(super) operand: NonterminalId,
}

pub(super) struct Narrowing<'bnf> {
    edges: &'bnf Edges<'bnf>,
    pub(super) copies: Copies<Request>,
    runs: Vec<Run>,
    /// What stands before each set of continuations.
    enclosed: HashMap<Continuations, NonterminalId>,
}

impl Start {
    fn admits(self, ends: Ends) -> bool {
        self == Self::Enclosed || (self != Self::Token) == ends.starts_with_operand
    }
}

impl Finish {
    fn admits(self, ends: Ends) -> bool {
        match self {
            Self::Enclosed | Self::Continued(_) => true,
            Self::Token => ends.last_operand.is_none(),
            Self::Operand(_, continuations) => ends.last_operand == Some(continuations),
        }
    }
}

impl<'bnf> Narrowing<'bnf> {
    pub(super) fn new(edges: &'bnf Edges<'bnf>) -> Self {
        Self { edges, copies: Copies::new(edges.bnf), runs: Vec::new(), enclosed: HashMap::new() }
    }

    pub(super) fn add_run(&mut self, run: Run) -> RunId {
        self.runs.push(run);
        RunId::new(self.runs.len() - 1)
    }

    pub(super) fn add_enclosed(&mut self, continuations: Continuations, symbol: NonterminalId) {
        self.enclosed.insert(continuations, symbol);
    }

    /// Gives the copies their productions. `None` if there are too many.
    pub(super) fn finish_copies(&mut self) -> Option<()> {
        while self.copies.production_count() <= MOST_PRODUCTIONS {
            let Some((request, copy)) = self.copies.next_pending() else { return Some(()) };
            for production in self.edges.productions(request.symbol) {
                self.add_forms(copy, production, request);
            }
        }
        None
    }

    /// Adds to `left` the forms of `production` that meet `request`.
    pub(super) fn add_forms(&mut self, left: NonterminalId, production: &'bnf Production, request: Request) {
        let (edges, children) = (self.edges, &production.children);
        let (leading, trailing) = (edges.leading(children), edges.trailing(children));
        // A side where no operand can stand, or where it makes no difference, is not split.
        let splits_start = request.start != Start::Enclosed
            && children[leading.clone()].iter().any(|child| edges.can_start_with_operand(child));
        let splits_finish = (request.finish != Finish::Enclosed || request.run.is_some())
            && children[trailing.clone()].iter().any(|child| edges.can_end_with_operand(child));
        let needs_first = matches!(request.start, Start::Operand(_));
        let needs_last = matches!(request.finish, Finish::Operand(..));
        if needs_first && !splits_start || needs_last && !splits_finish {
            return;
        }
        let firsts: Vec<Option<usize>> = if splits_start { leading.map(Some).collect() } else { vec![None] };
        let lasts: Vec<Option<usize>> = if splits_finish { trailing.map(Some).collect() } else { vec![None] };
        for &first in &firsts {
            for &last in lasts.iter().filter(|last| last.is_none() || first <= **last) {
                for finish in self.finishes(children, last, request) {
                    if let Some(children) = self.form(children, (first, last), Request { finish, ..request }) {
                        self.copies.add(left, Production { children, ..*production });
                    }
                }
            }
        }
        let is_split = splits_start || splits_finish;
        if is_split && !needs_first && !needs_last && children.iter().all(|child| edges.is_nullable(child)) {
            let children = children.iter().map(|child| Child { only_empty: true, ..child.clone() }).collect();
            self.copies.add(left, Production { children, ..*production });
        }
    }

    /// The ways for the child at `last` to end, so that the production ends as asked.
    fn finishes(&self, children: &'bnf [Child], last: Option<usize>, request: Request) -> Vec<Finish> {
        let (Finish::Operand(operand, wanted), Some(last)) = (request.finish, last) else {
            return vec![request.finish];
        };
        let own = self.edges.after(request.symbol, children, last);
        let mut inner: Vec<Continuations> =
            self.edges.ends(&children[last]).iter().filter_map(|ends| ends.last_operand).collect();
        inner.sort_unstable();
        inner.dedup();
        inner.into_iter().filter(|it| it.and(own) == wanted).map(|it| Finish::Operand(operand, it)).collect()
    }

    /// The children, if those at `first` and `last` can be the first and last with text.
    fn form(
        &mut self,
        children: &'bnf [Child],
        (first, last): (Option<usize>, Option<usize>),
        request: Request,
    ) -> Option<Vec<Child>> {
        let with_text = first.unwrap_or(0)..last.map_or(children.len(), |last| last + 1);
        let mut form = Vec::new();
        for (index, child) in children.iter().enumerate() {
            if !with_text.contains(&index) {
                form.push(Child { only_empty: true, ..child.clone() });
                continue;
            }
            let (is_first, is_last) = (first == Some(index), last == Some(index));
            let start = if is_first { request.start } else { Start::Enclosed };
            let finish = if is_last { request.finish } else { self.followed(children, index, with_text.end, request) };
            let symbol = self.narrowed(child, start, finish, request.run)?;
            let non_empty = child.non_empty || (is_first || is_last) && self.edges.is_nullable(child);
            form.push(Child { symbol, non_empty, ..child.clone() });
        }
        Some(form)
    }

    /// How the child at `index` ends, when those up to `end` come after it.
    fn followed(&self, children: &'bnf [Child], index: usize, end: usize, request: Request) -> Finish {
        if !self.edges.can_end_with_operand(&children[index]) {
            return Finish::Enclosed;
        }
        if let Some(run) = request.run.map(|run| &self.runs[run.index()])
            && self.edges.first_signs(&children[index + 1..end]).is_subset(&run.signs)
        {
            return Finish::Continued(run.operand);
        }
        match self.edges.taken_after(request.symbol, children, index, end) {
            Some(continuations) if request.finish != Finish::Enclosed => {
                Finish::Continued(self.enclosed[&continuations])
            }
            _ => Finish::Enclosed,
        }
    }

    /// The symbol for those derivations of `child` that start and end as asked, if it has any.
    fn narrowed(&mut self, child: &Child, mut start: Start, mut finish: Finish, run: Option<RunId>) -> Option<Symbol> {
        let is_free = start == Start::Enclosed && matches!(finish, Finish::Enclosed | Finish::Continued(_));
        // One operand cannot be both the first and the last: that would be a cycle.
        let is_infix = matches!((start, finish), (Start::Operand(_), Finish::Operand(..)));
        let fits = |&ends: &Ends| start.admits(ends) && finish.admits(ends) && !(is_infix && ends.is_bare);
        if !is_free && !self.edges.ends(child).iter().any(fits) {
            return None;
        }
        let Some(symbol) = self.edges.carrier(child) else {
            return Some(match (start, finish) {
                (Start::Operand(operand), _) | (_, Finish::Operand(operand, _) | Finish::Continued(operand))
                    if self.edges.is_operand(child) =>
                {
                    Symbol::Nonterminal(operand)
                }
                _ => child.symbol,
            });
        };
        if !self.edges.can_start_with_operand(child) {
            start = Start::Enclosed;
        }
        if !self.edges.can_end_with_operand(child) {
            finish = Finish::Enclosed;
        }
        let original = &self.edges.bnf.nonterminals[symbol.index()];
        let run = run.filter(|_| !original.is_rule);
        if start == Start::Enclosed && finish == Finish::Enclosed && run.is_none() {
            return Some(child.symbol);
        }
        Some(Symbol::Nonterminal(self.copies.of(Request { symbol, start, finish, run }, original)))
    }
}
