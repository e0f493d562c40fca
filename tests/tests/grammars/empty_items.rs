//! The sequences of edition 2 whose items can be empty.

use luif::{ActionError, Context, Token};
use luif_gen::{Notation, Semantics};

use crate::{on_both_engines, only_tree};

/// Writes each list in brackets, so that a miscount of the items on the stack shows.
struct Lists;

impl Semantics<'_> for Lists {
    type Value = String;

    fn token(&mut self, token: Token<'_>) -> Result<String, ActionError> {
        Ok(token.text().to_owned())
    }

    fn list(&mut self, values: Vec<String>) -> Result<String, ActionError> {
        Ok(format!("[{}]", values.join(" ")))
    }

    fn rule(&mut self, _: Context<'_>, values: Vec<String>) -> Result<String, ActionError> {
        Ok(values.concat())
    }
}

/// The items that each text has, from the fewest that the bounds allow.
#[test]
fn every_kind_of_sequence_has_one_reading() {
    let texts: Vec<String> = (0..6_u32)
        .flat_map(|length| {
            (0..1 << length).map(move |bits| (0..length).map(|bit| ["a", ","][bits >> bit & 1]).collect())
        })
        .filter(|text: &String| !text.contains("aa"))
        .collect();
    for (least, most) in [(0, usize::MAX), (1, usize::MAX), (2, usize::MAX), (0, 2), (1, 1), (2, 3)] {
        for operator in ["%", "%%", "%$"] {
            let bounds = if most == usize::MAX { format!("{least}..*") } else { format!("{least}..{most}") };
            let rules = format!(":edition 2\nRow ::= Field ** {bounds} {operator} ','\nField ::= Word?\nWord ~ 'a'");
            let grammars = on_both_engines(Notation::Luif, &rules);
            for text in &texts {
                let all: Vec<&str> = text.split(',').collect();
                let but_last = all.strip_suffix(&[""]).filter(|rest| rest.is_empty() || operator != "%");
                let readings = but_last.into_iter().chain((operator != "%$").then_some(&all[..]));
                let items = readings.into_iter().find(|items| (least..=most).contains(&items.len()));
                let expected =
                    items.map(|items| Vec::from_iter(items.iter().map(|item| format!("[{item}]"))).join(" "));
                for grammar in &grammars {
                    assert_eq!(only_tree(grammar, text).is_some(), expected.is_some(), "{rules}\non {text:?}");
                    let value = grammar.parser().unwrap().evaluate(text, &mut Lists).ok();
                    assert_eq!(value, expected.as_ref().map(|items| format!("[{items}]")), "{rules}\non {text:?}");
                }
            }
        }
    }
}

#[test]
fn an_empty_option_is_absent() {
    for grammar in on_both_engines(Notation::Luif, ":edition 2\nCall ::= '(' Names? ')'\nNames ::= [a-z]* % ','") {
        assert_eq!(only_tree(&grammar, "()").unwrap(), r#"(Call "(" ")")"#);
        assert_eq!(only_tree(&grammar, "(a)").unwrap(), r#"(Call "(" (Names "a") ")")"#);
    }
}
