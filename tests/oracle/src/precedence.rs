//! The precedence of edition 1: which alternatives each operand allows.

use crate::grammar::{Alternative, Associativity, Grammar, Item, Level};

/// The same grammar with its operands marked.
pub(crate) fn mark_operands(grammar: &Grammar) -> Grammar {
    let mut marked = grammar.clone();
    for (own, rule) in marked.rules.iter_mut().enumerate() {
        if grammar.is_second_edition || !rule.has_levels() {
            continue;
        }
        for alternative in &mut rule.alternatives {
            let tighter = alternative.level.checked_sub(1).map_or(Level::Atoms, Level::UpTo);
            let operands = operands(grammar, own, &mut alternative.items);
            let last = operands.len().saturating_sub(1);
            for (index, operand) in operands.into_iter().enumerate() {
                let level = match alternative.associativity.unwrap_or(Associativity::Left) {
                    Associativity::Group => Level::All,
                    Associativity::Left if index == 0 => Level::UpTo(alternative.level),
                    Associativity::Right if index == last => Level::UpTo(alternative.level),
                    _ => tighter,
                };
                *operand = Item::Operand(own, level);
            }
        }
    }
    marked
}

fn operands<'items>(grammar: &Grammar, own: usize, items: &'items mut [Item]) -> Vec<&'items mut Item> {
    fn collect<'item>(item: &'item mut Item, own: usize, found: &mut Vec<&'item mut Item>) {
        if *item == Item::Symbol(own) {
            found.push(item);
        } else {
            item.parts_mut().into_iter().for_each(|part| collect(part, own, found));
        }
    }
    let tokens: Vec<bool> = items.iter().map(|item| grammar.is_token(item)).collect();
    let mut found = Vec::new();
    for (index, item) in items.iter_mut().enumerate() {
        let is_enclosed = tokens[..index].contains(&true) && tokens[index + 1..].contains(&true);
        if !is_enclosed || *item == Item::Symbol(own) {
            collect(item, own, &mut found);
        }
    }
    found
}

impl Grammar {
    /// The alternatives of a rule that a level allows, in the order of the text.
    pub(crate) fn allowed(&self, rule: usize, level: Level) -> impl Iterator<Item = &Alternative> {
        self.rules[rule].alternatives.iter().filter(move |alternative| match level {
            Level::All => true,
            Level::UpTo(loosest) => alternative.level <= loosest,
            Level::Atoms => {
                let ends = [alternative.items.first(), alternative.items.last()];
                alternative.level == 0 && !ends.into_iter().flatten().any(has_operand)
            }
        })
    }
}

fn has_operand(item: &Item) -> bool {
    matches!(item, Item::Operand(..)) || item.parts().into_iter().any(has_operand)
}
