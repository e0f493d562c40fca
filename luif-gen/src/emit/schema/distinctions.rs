//! The names of variants in edition 2: each is named for what sets it apart.
//!
//! Every alternative starts with a short name. While some have the same, each of those adds the first keywords
//! that the others lack; failing that a symbol or a sign. One with nothing to add keeps the name.
//!
//! ```text
//! E 'is' 'null'                     IsNull       its first run of keywords
//! E 'is' 'not' 'null'               IsNotNull
//! 'if' E 'then' S                   If
//! 'if' E 'then' S 'else' S          IfElse       `then` sets nothing apart
//! 'set' Name | 'set' Number         SetName, SetNumber
//! ```

use std::collections::BTreeMap;

use super::children::{FixedChoice, innermost};
use super::recipes::Draft;
use super::{Owner, Part, Schema, Source};
use crate::emit::names;
use crate::lower::{Child, Value};

/// A child, as far as a name is concerned.
#[derive(Clone, PartialEq)]
enum Clue {
    Keyword(String),
    Sign(String),
    Symbol(String),
    /// A value of the node's own type.
    Operand,
    /// A choice of signs.
    Operator,
    Layout(String),
}

struct Candidate {
    name: String,
    /// What is not yet in the name.
    clues: Vec<Clue>,
}

/// The signs whose meaning is the same in nearly all languages. The rest are spelled out.
const MEANINGS: [(&str, &str); 9] = [
    ("==", "equals"),
    ("!=", "not equals"),
    ("<>", "not equals"),
    ("&&", "and"),
    ("||", "or"),
    ("<<", "shift left"),
    (">>", "shift right"),
    ("->", "arrow"),
    ("...", "ellipsis"),
];

impl Schema<'_> {
    /// A name for each draft. Those that nothing sets apart have the same.
    pub(super) fn distinct_names(&self, owner: Owner, drafts: &[Draft<'_>]) -> Vec<String> {
        let clues: Vec<Vec<Clue>> = drafts.iter().map(|draft| self.clues(owner, draft)).collect();
        let has = |sign: &str| clues.iter().flatten().any(|clue| matches!(clue, Clue::Sign(text) if text == sign));
        let say = |sign: &str| match sign {
            "=" if has("==") => "assign".to_owned(),
            "<>" if has("!=") => names::spoken(sign),
            _ => MEANINGS.iter().find(|(it, _)| *it == sign).map_or_else(|| names::spoken(sign), |it| it.1.to_owned()),
        };
        let mut candidates: Vec<Candidate> =
            drafts.iter().zip(&clues).map(|(draft, clues)| self.candidate(draft, clues.clone(), &say)).collect();
        loop {
            let mut namesakes: BTreeMap<String, Vec<&mut Candidate>> = BTreeMap::new();
            for (candidate, _) in candidates.iter_mut().zip(drafts).filter(|(_, draft)| draft.name.is_none()) {
                namesakes.entry(names::variant(&candidate.name)).or_default().push(candidate);
            }
            let clashes = namesakes.into_values().filter(|namesakes| namesakes.len() > 1);
            if clashes.map(|mut namesakes| set_apart(&mut namesakes, &say)).filter(|&changed| changed).count() == 0 {
                return candidates.into_iter().map(|candidate| candidate.name).collect();
            }
        }
    }

    fn clues(&self, owner: Owner, draft: &Draft<'_>) -> Vec<Clue> {
        let mut clues = Vec::new();
        for (index, child) in draft.children.iter().enumerate() {
            let is_addition = draft.bare.is_some_and(|bare| bare != index) && draft.children.len() == 2;
            let is_single = |part: &Part| matches!(part.source, Source::Run { single, length, .. } if (single..single + length).contains(&index));
            match innermost(&child.value) {
                _ if draft.bare == Some(index) => clues.push(Clue::Operand),
                _ if draft.bare.is_none()
                    && draft.parts.iter().any(is_single)
                    && !self.is_operand(owner, &child.value) => {}
                // `And ('or' And)*` is named as `And 'or' And` would be.
                Value::Group(group) if is_addition && self.shapes(Owner::Group(*group)).len() == 1 => {
                    clues.extend(
                        self.shapes(Owner::Group(*group))[0].children.iter().filter_map(|it| self.clue(owner, it)),
                    );
                }
                value @ Value::Literal(_) if is_addition => {
                    clues.extend(self.clue(owner, &Child { value: value.clone(), ..child.clone() }));
                }
                _ => clues.extend(self.clue(owner, child)),
            }
        }
        clues
    }

    fn clue(&self, owner: Owner, child: &Child) -> Option<Clue> {
        let is_layout = |text: &str| {
            let rule = self.grammar.model.find(&text.to_uppercase());
            rule.is_some_and(|rule| self.grammar.model.rule(rule).is_layout())
        };
        Some(match &child.value {
            Value::Literal(text) if is_layout(text) => Clue::Layout(text.clone()),
            Value::Literal(text) if text.contains(char::is_alphabetic) => Clue::Keyword(text.clone()),
            Value::Literal(text) => Clue::Sign(text.clone()),
            _ if !child.is_informative() => return None,
            _ if self.is_operand(owner, &child.value) => Clue::Operand,
            Value::Text(None) if child.label.is_none() && self.facts.choice(child) == Some(FixedChoice::Signs) => {
                Clue::Operator
            }
            _ => Clue::Symbol(self.child_word(child)),
        })
    }

    fn candidate(&self, draft: &Draft<'_>, mut clues: Vec<Clue>, say: &impl Fn(&str) -> String) -> Candidate {
        use Clue::{Keyword, Layout, Operand, Operator, Sign, Symbol};
        let encloses =
            |clues: &[Clue], pair: [&str; 2]| matches!(clues, [Sign(first), .., Sign(last)] if [first, last] == pair);
        let literals = clues.iter().filter(|clue| matches!(clue, Keyword(_) | Sign(_))).count();
        let has_operand = clues.contains(&Operand);
        let rung = draft.rung.map(|rung| self.rung_word(rung));
        let is_chain = draft.bare.is_some();
        let by_form = match clues.as_slice() {
            all if encloses(all, ["(", ")"]) => Some("parenthesized".to_owned()),
            all if encloses(all, ["[", "]"]) => Some("bracketed".to_owned()),
            all if encloses(all, ["{", "}"]) => Some("braced".to_owned()),
            [_, Operand, _, _, ..] if encloses(&clues[..3], ["(", ")"]) && rung.is_none() => {
                Some("parenthesized".to_owned())
            }
            [Operand, rest @ ..] if encloses(rest, ["(", ")"]) => Some("call".to_owned()),
            [Operand, rest @ ..] if encloses(rest, ["[", "]"]) => Some("index".to_owned()),
            [Operand, Sign(first), _, Sign(second), _] if first == "?" && second == ":" => {
                Some("conditional".to_owned())
            }
            [Operand, Operator, Operand] if !is_chain => Some("binary".to_owned()),
            [Operator, Operand] if !is_chain => Some("unary".to_owned()),
            [Operand, Operator] if !is_chain => Some("postfix".to_owned()),
            [Sign(sign), Operand] => Some(format!("unary {}", say(sign))),
            all if (has_operand || is_chain) && literals != 1 && !all.iter().any(|it| matches!(it, Keyword(_))) => {
                rung.flatten()
            }
            _ => None,
        };
        let sign = clues.iter().position(|clue| matches!(clue, Sign(_)));
        let symbol = clues.iter().position(|clue| matches!(clue, Symbol(_) | Operator));
        let layout = clues.iter().position(|clue| matches!(clue, Layout(_)));
        let keyword = clues.iter().position(|clue| matches!(clue, Keyword(_)));
        let name = by_form.unwrap_or_else(|| match (keyword, sign, symbol) {
            (Some(first), ..) => {
                let length = clues[first..].iter().take_while(|clue| matches!(clue, Keyword(_))).count();
                clues.drain(first..first + length).map(|clue| clue.word(say)).collect::<Vec<_>>().join(" ")
            }
            (_, Some(sign), symbol) if has_operand || symbol.is_none() => clues.remove(sign).word(say),
            (.., symbol) if is_chain && symbol.is_none_or(|it| clues[it] == Operator) => "operation".to_owned(),
            (.., Some(symbol)) => clues.remove(symbol).word(say),
            _ if has_operand => if layout.is_some() { "block" } else { "apply" }.to_owned(),
            _ => layout.map_or_else(|| "empty".to_owned(), |layout| clues.remove(layout).word(say)),
        });
        Candidate { name, clues }
    }

    /// A rung's name without the word that it shares with its ladder: `Cast` for `cast-expression`. The top has none.
    fn rung_word(&self, rung: crate::model::RuleId) -> Option<String> {
        let [own, top] = [rung, self.top(rung)].map(|rule| names::snake(&self.grammar.model.rule(rule).name));
        let shared = format!("_{}", top.rsplit('_').next().unwrap_or_default());
        (own != top).then(|| own.strip_suffix(&shared).unwrap_or(&own).to_owned())
    }
}

impl Clue {
    fn word(&self, say: &impl Fn(&str) -> String) -> String {
        match self {
            Self::Keyword(text) | Self::Layout(text) => names::spoken(text),
            Self::Sign(sign) => say(sign),
            Self::Symbol(word) => word.clone(),
            Self::Operand => "operand".to_owned(),
            Self::Operator => "operator".to_owned(),
        }
    }

    /// Its kind, of which the lower is preferred.
    fn turn(&self) -> u8 {
        match self {
            Self::Keyword(_) => 0,
            Self::Symbol(_) | Self::Operator => 1,
            Self::Sign(_) | Self::Layout(_) => 2,
            Self::Operand => 3,
        }
    }
}

/// Lengthens the names of those that have a clue which not all have. Says whether any does.
fn set_apart(namesakes: &mut [&mut Candidate], say: &impl Fn(&str) -> String) -> bool {
    let count = |clues: &[Clue], clue: &Clue| clues.iter().filter(|&other| other == clue).count();
    let own_clues = |candidate: &Candidate| -> Vec<usize> {
        let is_shared = |&index: &usize| {
            let clue = &candidate.clues[index];
            namesakes.iter().all(|other| count(&other.clues, clue) >= count(&candidate.clues[..=index], clue))
        };
        (0..candidate.clues.len()).filter(|index| !is_shared(index)).collect()
    };
    let own: Vec<Vec<usize>> = namesakes.iter().map(|candidate| own_clues(candidate)).collect();
    // The first own clue of a kind, for each candidate.
    let firsts = |turn: u8| -> Vec<Option<&Clue>> {
        let all = namesakes.iter().zip(&own);
        all.map(|(it, own)| own.iter().map(|&index| &it.clues[index]).find(|clue| clue.turn() == turn)).collect()
    };
    // Keywords read best. Of the rest, the kind that tells most apart gives the shortest names.
    let worth = |&turn: &u8| {
        let firsts = firsts(turn);
        let distinct = (0..firsts.len()).filter(|&index| !firsts[..index].contains(&firsts[index])).count();
        let is_repeat =
            |(it, clue): (&&mut Candidate, &Option<&Clue>)| clue.is_some_and(|clue| it.name.ends_with(&clue.word(say)));
        (turn == 0, turn != 3, !namesakes.iter().zip(&firsts).any(is_repeat), distinct, std::cmp::Reverse(turn))
    };
    let Some(turn) = (0..4).filter(|&turn| firsts(turn).iter().any(Option::is_some)).max_by_key(worth) else {
        return false;
    };
    for (candidate, own) in namesakes.iter_mut().zip(own) {
        let fits =
            |index: &usize| own.contains(index) && candidate.clues.get(*index).is_some_and(|it| it.turn() == turn);
        let is_comma = |&index: &usize| matches!(&candidate.clues[index], Clue::Sign(sign) if sign == ",");
        let Some(first) = own.iter().copied().filter(fits).min_by_key(is_comma) else { continue };
        // Keywords that stand together are taken together.
        let length = if turn == 0 { (first..).take_while(fits).count() } else { 1 };
        for clue in candidate.clues.drain(first..first + length) {
            candidate.name += &format!(" {}", clue.word(say));
        }
    }
    true
}
