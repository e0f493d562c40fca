//! The text of a grammar.

use std::fmt;

use crate::grammar::{Associativity, Grammar, Item, Keywords, Rule, Trailing};

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_second_edition {
            writeln!(formatter, ":edition 2")?;
        }
        self.state_type.iter().try_for_each(|state_type| writeln!(formatter, ":state -> {state_type}"))?;
        self.rules.iter().try_for_each(|rule| writeln!(formatter, "{}", self.rule_text(rule)))?;
        self.discards.iter().try_for_each(|discard| writeln!(formatter, ":discard ~ {}", self.item_text(discard)))
    }
}

impl Grammar {
    fn rule_text(&self, rule: &Rule) -> String {
        let mut text = rule.name.clone();
        text.extend(rule.value_type.iter().map(|value_type| format!(" -> {value_type}")));
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            text += match index {
                0 if rule.is_lexical => " ~ ",
                0 => " ::= ",
                _ if alternative.level > rule.alternatives[index - 1].level => " || ",
                _ => " | ",
            };
            text += &self.items_text(&alternative.items);
            text.extend(alternative.associativity.map(|associativity| match associativity {
                Associativity::Left => ", assoc = left",
                Associativity::Right => ", assoc = right",
                Associativity::Group => ", assoc = group",
                Associativity::None => ", assoc = none",
            }));
            if alternative.is_adjacent {
                text += ", skip = none";
            }
            text.extend(alternative.adverbs.iter().map(|adverb| format!(", {adverb}")));
        }
        text.extend(rule.is_lexical.then(|| format!(", display = '{}'", rule.name)));
        text.extend((rule.priority != 0).then(|| format!(", priority = {}", rule.priority)));
        text.extend(rule.boundary.iter().map(|boundary| format!(", boundary = [{boundary}]")));
        text.extend(rule.keywords.map(|keywords| match keywords {
            Keywords::Soft => ", keywords = soft",
            Keywords::Reserved => ", keywords = reserved",
        }));
        text
    }

    fn items_text(&self, items: &[Item]) -> String {
        items.iter().map(|item| self.item_text(item)).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn item_text(&self, item: &Item) -> String {
        match item {
            Item::Symbol(rule) | Item::Operand(rule, _) => self.rules[*rule].name.clone(),
            Item::Literal(text) => format!("'{text}'"),
            Item::LiteralInAnyCase(text) => format!("'{text}'i"),
            Item::Class(members) => format!("[{members}]"),
            Item::Group { alternatives, hidden } => {
                let inside = alternatives.iter().map(|items| self.items_text(items)).collect::<Vec<_>>().join(" | ");
                if *hidden { format!("[ {inside} ]") } else { format!("({inside})") }
            }
            Item::Sequence(sequence) => {
                let quantifier = match (sequence.least, sequence.most) {
                    (0, Some(1)) => "?".to_owned(),
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (least, None) => format!(" ** {least}..*"),
                    (least, Some(most)) if least == most => format!(" ** {least}"),
                    (least, Some(most)) => format!(" ** {least}..{most}"),
                };
                let separator = sequence.separator.as_ref().map(|(separator, trailing)| {
                    let sign = match trailing {
                        Trailing::Never => "%",
                        Trailing::Optionally => "%%",
                        Trailing::Always => "%$",
                    };
                    format!(" {sign} {}", self.primary_text(separator))
                });
                self.primary_text(&sequence.item) + &quantifier + &separator.unwrap_or_default()
            }
            Item::Exception(base, excluded) => {
                format!("({} - {})", self.primary_text(base), self.primary_text(excluded))
            }
            Item::Labelled(label, item) => format!("{label}:{}", self.item_text(item)),
        }
    }

    fn primary_text(&self, item: &Item) -> String {
        let text = self.item_text(item);
        if matches!(item, Item::Sequence(_) | Item::Labelled(..)) { format!("({text})") } else { text }
    }
}
