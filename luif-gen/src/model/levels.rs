//! The levels of precedence of edition 2, which belong to a whole rule.

use super::{Adverb, Alternative, Associativity, Definition, Model, Rule, RuleId, Setting};

pub(crate) struct Levels<'model> {
    /// The level of each of the rule's alternatives. The tightest is 0.
    pub(crate) of_alternative: Vec<usize>,
    /// For each level, the `assoc` adverbs that hold for it.
    pub(crate) adverbs: Vec<Vec<(&'model Adverb, Associativity)>>,
}

impl Levels<'_> {
    pub(crate) fn associativity(&self, level: usize) -> Associativity {
        self.adverbs[level].first().map_or(Associativity::Left, |&(_, associativity)| associativity)
    }
}

impl Rule {
    /// Whether it has `||` or `assoc`.
    pub(crate) fn is_precedenced(&self) -> bool {
        !self.is_lexical() && self.definitions.iter().any(Definition::is_precedenced)
    }
}

impl Alternative {
    /// The rule that is all of it.
    fn sole_rule(&self) -> Option<RuleId> {
        if let [only] = self.items.as_slice() { only.symbol() } else { None }
    }
}

impl Model {
    /// Whether a rule has levels for operands of its own.
    pub(crate) fn has_levels(&self, id: RuleId) -> bool {
        self.rule(id).is_precedenced() && self.owner_of_operators(id).is_none()
    }

    /// For a rule of operators such as `Sum ::= E '+' E`, the `E` that has it as an alternative.
    pub(crate) fn owner_of_operators(&self, id: RuleId) -> Option<RuleId> {
        let mut mentioned = Vec::new();
        self.rule(id).walk(&mut |expression| mentioned.extend(expression.symbol()));
        if mentioned.contains(&id) {
            return None;
        }
        mentioned.into_iter().find(|&owner| self.sole_rules(self.rule(owner).alternatives(), |_| true).contains(&id))
    }

    /// The rules that one of `alternatives` is, directly or by way of rules that are `transparent`.
    fn sole_rules<'model>(
        &self,
        alternatives: impl Iterator<Item = &'model Alternative>,
        is_transparent: impl Fn(RuleId) -> bool,
    ) -> Vec<RuleId> {
        let mut pending: Vec<RuleId> = alternatives.filter_map(Alternative::sole_rule).collect();
        let mut found = std::collections::BTreeSet::new();
        while let Some(rule) = pending.pop() {
            if is_transparent(rule) && found.insert(rule) {
                pending.extend(self.rule(rule).alternatives().filter_map(Alternative::sole_rule));
            }
        }
        found.into_iter().collect()
    }

    /// Each statement with `||` or `assoc` is looser than the one before. The others join the loosest level.
    pub(crate) fn levels(&self, id: RuleId) -> Levels<'_> {
        let rule = self.rule(id);
        let depth = |definition: &Definition| match definition.alternatives.last() {
            Some(last) if definition.is_precedenced() => last.level + 1,
            _ => 0,
        };
        let count = rule.definitions.iter().map(depth).sum::<usize>().max(1);
        let mut levels = Levels { of_alternative: Vec::new(), adverbs: vec![Vec::new(); count] };
        let mut tighter = 0;
        for definition in &rule.definitions {
            let tightest = if definition.is_precedenced() { tighter } else { count - 1 };
            for alternative in &definition.alternatives {
                let level = tightest + alternative.level;
                levels.of_alternative.push(level);
                let operators = self.sole_rules([alternative].into_iter(), |other| !self.has_levels(other));
                let inner = operators.into_iter().flat_map(|other| self.rule(other).alternatives());
                for adverb in [alternative].into_iter().chain(inner).flat_map(|it| &it.adverbs) {
                    match adverb.setting {
                        // It says nothing of a level's operators.
                        Setting::Associativity(Associativity::Group) => {}
                        Setting::Associativity(associativity) => levels.adverbs[level].push((adverb, associativity)),
                        _ => {}
                    }
                }
            }
            tighter += depth(definition);
        }
        levels
    }
}
