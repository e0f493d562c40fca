//! Layout tokens that can never come where a rule has them.

use std::collections::BTreeSet;

use luif::__internal::{BitMatrix, Layout, Supplier, Symbol};
use luif::syntax::NodeKind;

use super::Analysis;
use super::examples::Sentence;
use super::surroundings::{Position, Surroundings, Use};
use crate::diagnostic::Diagnostic;

impl Analysis<'_> {
    pub(super) fn layout_warnings(&self, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        let layouts = &self.tables.layouts;
        let Some(first) = layouts.first() else { return Vec::new() };
        let layout = Layout {
            delays_newline: first.delays_newline,
            indent: layouts.iter().find_map(|it| it.indent),
            undent: layouts.iter().find_map(|it| it.undent),
            newline: layouts.iter().find_map(|it| it.newline),
        };
        let mut warnings = self.out_of_turn(&layout, surroundings);
        if !layout.delays_newline {
            warnings.extend(self.inside_brackets(&layout, surroundings));
        }
        let mut places = BTreeSet::new();
        warnings.retain(|warning| places.insert(warning.labels[0].0));
        warnings
    }

    /// The brackets that the shortest text of `symbols` leaves open.
    fn open_brackets(&self, symbols: &[Symbol]) -> i32 {
        let terminals = self.shortest.expand(self.tables, symbols).unwrap_or_default();
        let bytes = terminals.iter().flat_map(|&it| self.terminal(it).spelling.as_deref().unwrap_or_default().bytes());
        bytes.map(|byte| i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte))).sum()
    }

    fn inside_brackets(&self, layout: &Layout, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        let is_inside = |place: &Use| self.open_brackets(surroundings.beside(*place).0) > 0;
        let places: Vec<Use> = surroundings.all_uses().filter(is_inside).collect();
        let mut warnings = Vec::new();
        for token in [layout.newline, layout.indent, layout.undent].into_iter().flatten() {
            let descents = surroundings.descents_to(token, Position::Anywhere);
            for &place in &places {
                let Some(note) = surroundings.through(place, &descents).and_then(|it| self.absence(&it, token)) else {
                    continue;
                };
                let name = &self.terminal(token).name;
                let warning = Diagnostic::warning(format!("`{name}` can never come inside these brackets"))
                    .label(self.origin(place.production).place, "by Python's rule, brackets suspend layout")
                    .with_note(note);
                warnings.push(warning.with_help(format!(
                    "inside brackets, use rules with no `{name}`, such as a list with `;`; \
                    or choose the layout `ocean`, which goes on there"
                )));
            }
        }
        warnings
    }

    /// A `NEWLINE` ends a line that has tokens, and an `UNDENT` follows one. The checks of the model see to `INDENT`.
    fn out_of_turn(&self, layout: &Layout, surroundings: &Surroundings<'_>) -> Vec<Diagnostic> {
        let Some(newline) = layout.newline else { return Vec::new() };
        let can_follow = |token: Symbol, before: Symbol| match self.terminal(before).supplier {
            _ if self.terminal(before).is_marker => true,
            Supplier::Layout if token == newline => layout.delays_newline && Some(before) == layout.undent,
            Supplier::Layout => Some(before) != layout.indent,
            _ => token == newline,
        };
        let (last_tokens, mut warnings) = (self.last_tokens(), Vec::new());
        for place in surroundings.all_uses().filter(|it| self.production(it.production).alternative > 0) {
            let token = surroundings.child(place);
            if (token == newline || Some(token) == layout.undent)
                && let Some(&before) = surroundings.beside(place).0.last().filter(|&&it| self.shortest.cost(&[it]) > 0)
                && !last_tokens.row(before.index()).iter().any(|last| can_follow(token, Symbol::new(last)))
                && let Some(note) = surroundings.of_use(place).and_then(|it| self.absence(&it, token))
            {
                let (label, help) = if token == newline {
                    ("the line has ended already, and a blank line gives no token", "remove this `NEWLINE`")
                } else {
                    ("a block's last line ends first", "end each line of the block with `NEWLINE`")
                };
                let warning = Diagnostic::warning(format!("`{}` can never come here", self.terminal(token).name));
                warnings
                    .push(warning.label(self.origin(place.production).place, label).with_note(note).with_help(help));
            }
        }
        warnings
    }

    /// For each symbol, the terminals that it can end with.
    fn last_tokens(&self) -> BitMatrix {
        let count = self.tables.symbol_count as usize;
        let (mut last, mut flows) = (BitMatrix::new(count, self.tables.terminals.len()), vec![Vec::new(); count]);
        for token in self.tokens() {
            last.insert(token.index(), token.index());
        }
        for production in &self.tables.productions {
            for &child in production.right.iter().rev() {
                flows[child.index()].push(production.left.0);
                if self.shortest.cost(&[child]) > 0 {
                    break;
                }
            }
        }
        last.propagate(&flows);
        last
    }

    /// Confirms by parsing that `token` does not come at the point of `sentence`, and says what happens.
    fn absence(&self, sentence: &Sentence, token: Symbol) -> Option<String> {
        let draft = self.draft(&sentence.with(&[], &[token]))?;
        let example = self.write(&draft);
        let wanted = draft.pieces.iter().filter(|it| self.terminal(it.terminal).supplier == Supplier::Layout).count();
        match self.rejection(&example) {
            Some(at) => (at >= example.spans[draft.point].start).then(|| format!("{:?} is rejected", example.text)),
            None => (self.leaves(&example, NodeKind::Layout).len() < wanted)
                .then(|| format!("{:?} is read without it", example.text)),
        }
    }
}
