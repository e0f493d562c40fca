//! Telling the tables which reductions the typed tree has no use for.
//!
//! A name in Java climbs twenty rungs to be an `Expression`, and in edition 2 none of them makes a node.
//! Once the tables know that, a shortcut takes them all in one step.

use std::borrow::Cow;

use luif::__internal::Tables;

use crate::automaton::add_shortcuts;
use crate::emit::schema::{Owner, Recipe, Schema, Test};
use crate::lower::{Effect, Production, Value};

/// The grammar's tables, with its rungs marked.
pub(in crate::emit) fn tables_with_rungs<'grammar>(schema: &Schema<'grammar>) -> Cow<'grammar, Tables> {
    let mut tables = Cow::Borrowed(&schema.grammar.tables);
    for (number, (_, production)) in schema.grammar.bnf.productions().enumerate() {
        if is_rung(schema, production) {
            tables.to_mut().productions[number].is_rung = true;
        }
    }
    if let Cow::Owned(Tables { productions, fast: Some(fast), .. }) = &mut tables {
        add_shortcuts(productions, fast);
    }
    tables
}

fn is_rung(schema: &Schema<'_>, production: &Production) -> bool {
    let (Effect::Alternative(rule, index), [first, rest @ ..]) = (production.effect, production.children.as_slice())
    else {
        return false;
    };
    // Reducing a sequence also ends its count of items.
    matches!(first.value, Value::Rule(_))
        && match schema.recipes.get(&(Owner::Rule(rule), index)) {
            Some(Recipe::Pass) => rest.is_empty(),
            Some(Recipe::Either(Test::Absent(absent), bare, _)) => {
                matches!(**bare, Recipe::Pass) && absent.iter().copied().eq(1..=rest.len())
            }
            _ => false,
        }
}
