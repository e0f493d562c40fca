//! Sentences by way of the productions: what must stand around a symbol, in a whole input or in another symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use luif::__internal::{ProductionId, Symbol, Tables};

use super::examples::{Cost, Sentence, Shortest, StartId};

/// A place where a production has a symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Use {
    pub(super) production: ProductionId,
    pub(super) offset: usize,
}

/// Where in a symbol's text another is to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Position {
    First,
    Last,
    Anywhere,
}

/// For each symbol that a search has reached, the cost of what stands around, and the last step.
type Reached = Vec<Option<(Cost, Option<Use>)>>;

pub(super) struct Surroundings<'analysis> {
    tables: &'analysis Tables,
    shortest: &'analysis Shortest,
    uses: Vec<Vec<Use>>,
    from_starts: Reached,
}

/// The cheapest way from each symbol down to one target.
pub(super) struct Descents(Reached);

impl Descents {
    pub(super) fn cost(&self, from: Symbol) -> Option<Cost> {
        self.0[from.index()].map(|(cost, _)| cost)
    }
}

impl<'analysis> Surroundings<'analysis> {
    pub(super) fn new(tables: &'analysis Tables, shortest: &'analysis Shortest) -> Self {
        let mut uses = vec![Vec::new(); tables.symbol_count as usize];
        let mut parts = uses.clone();
        for (id, production) in tables.productions.iter().enumerate() {
            for (offset, child) in production.right.iter().enumerate() {
                let place = Use { production: ProductionId::new(id), offset };
                uses[child.index()].push(place);
                parts[production.left.index()].push(place);
            }
        }
        let mut surroundings = Self { tables, shortest, uses, from_starts: Vec::new() };
        let roots = tables.starts.iter().map(|start| tables.productions[start.index()].left);
        surroundings.from_starts = surroundings.search(roots, &parts, |place| Some(surroundings.child(place)));
        surroundings
    }

    /// Dijkstra's search, in which `step` says where each of a symbol's `edges` leads.
    fn search(
        &self,
        sources: impl Iterator<Item = Symbol>,
        edges: &[Vec<Use>],
        step: impl Fn(Use) -> Option<Symbol>,
    ) -> Reached {
        let mut reached: Reached = vec![None; edges.len()];
        let mut queue: BinaryHeap<_> = sources.map(|symbol| Reverse((0, symbol, None))).collect();
        while let Some(Reverse((cost, symbol, last))) = queue.pop() {
            if reached[symbol.index()].is_none() {
                reached[symbol.index()] = Some((cost, last));
                for &place in &edges[symbol.index()] {
                    if let Some(next) = step(place).filter(|next| reached[next.index()].is_none()) {
                        queue.push(Reverse((self.cost_beside(place).saturating_add(cost), next, Some(place))));
                    }
                }
            }
        }
        reached
    }

    pub(super) fn all_uses(&self) -> impl Iterator<Item = Use> {
        self.uses.iter().flatten().copied()
    }

    pub(super) fn child(&self, place: Use) -> Symbol {
        self.tables.productions[place.production.index()].right[place.offset]
    }

    fn parent(&self, place: Use) -> Symbol {
        self.tables.productions[place.production.index()].left
    }

    /// The symbols of the production before `place`, and those after it.
    pub(super) fn beside(&self, place: Use) -> (&'analysis [Symbol], &'analysis [Symbol]) {
        let right = &self.tables.productions[place.production.index()].right;
        (&right[..place.offset], &right[place.offset + 1..])
    }

    fn cost_beside(&self, place: Use) -> Cost {
        let (before, after) = self.beside(place);
        self.shortest.cost(before).saturating_add(self.shortest.cost(after))
    }

    /// What [`Self::of_use`] costs.
    pub(super) fn cost_of_use(&self, place: Use) -> Cost {
        let outside = self.from_starts[self.parent(place).index()].map_or(Cost::MAX, |(cost, _)| cost);
        outside.saturating_add(self.cost_beside(place))
    }

    /// The cheapest sentence that lacks only the symbol at `place`.
    pub(super) fn of_use(&self, mut place: Use) -> Option<Sentence> {
        let mut sentence = Sentence::default();
        loop {
            let (before, after) = self.beside(place);
            sentence.before.splice(..0, before.iter().copied());
            sentence.after.extend(after);
            let Some(outer) = self.from_starts[self.parent(place).index()]?.1 else {
                let start = self.tables.starts.iter().position(|&start| start == place.production)?;
                return Some(Sentence { start: StartId::new(start), ..sentence });
            };
            place = outer;
        }
    }

    pub(super) fn descents_to(&self, target: Symbol, position: Position) -> Descents {
        let step = |place: Use| {
            let (before, after) = self.beside(place);
            let must_be_empty = match position {
                Position::First => before,
                Position::Last => after,
                Position::Anywhere => &[],
            };
            (self.shortest.cost(must_be_empty) == 0).then(|| self.parent(place))
        };
        Descents(self.search([target].into_iter(), &self.uses, step))
    }

    /// What stands around the target of `descents` in the symbol `from`.
    pub(super) fn within(&self, descents: &Descents, mut from: Symbol) -> Option<Sentence> {
        let mut sentence = Sentence::default();
        while let Some(place) = descents.0[from.index()]?.1 {
            let (before, after) = self.beside(place);
            sentence.before.extend(before);
            sentence.after.splice(..0, after.iter().copied());
            from = self.child(place);
        }
        Some(sentence)
    }

    /// The cheapest sentence that lacks only the target of `descents`, under the symbol at `place`.
    pub(super) fn through(&self, place: Use, descents: &Descents) -> Option<Sentence> {
        let inner = self.within(descents, self.child(place))?;
        Some(self.of_use(place)?.around(&inner))
    }
}
