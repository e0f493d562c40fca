//! What actions receive, and what becomes of their errors.

use std::num::ParseIntError;
use std::rc::Rc;

use luif::{ErrorKind, Span};
use luif_generated::calculator;
use luif_macros::luif;

#[derive(Debug, PartialEq)]
struct Call<'input> {
    name: &'input str,
    is_public: bool,
    limit: Option<u8>,
    arguments: Vec<(&'input str, u8)>,
    sign: &'input str,
}

fn call<'input>(
    is_public: bool,
    name: &'input str,
    limit: Option<u8>,
    arguments: Vec<(&'input str, u8)>,
    sign: &'input str,
) -> Call<'input> {
    Call { name, is_public, limit, arguments, sign }
}

luif! {
    mod calls {
        Call -> Call<'input> ::= "pub"? Name [ Number ] ('<' Number '>')? '(' (Name '=' Number)* % ',' ')' ('!' | '?'),
            action = call
        Number -> u8 ~ [0-9]+, try_action = str::parse::<u8>
        Name ~ [A-Z]+
    }
}

#[test]
fn an_action_gets_the_values_of_its_alternative() {
    let expected = call(true, "F", Some(7), vec![("A", 1), ("B", 2)], "?");
    assert_eq!(calls::parse("pubF999<7>(A=1,B=2)?").unwrap(), expected);
    assert_eq!(calls::parse("G0()!").unwrap(), call(false, "G", None, Vec::new(), "!"));
}

#[test]
fn a_failed_action_gives_its_own_error_and_its_place() {
    let error = calls::parse("F0(A=256)!").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::new(5, 8)));
    assert!(error.action_error().unwrap().is::<ParseIntError>());
    assert_eq!(error.to_string(), "1:6: number too large to fit in target type");
}

#[test]
fn a_syntax_error_anywhere_comes_before_a_failed_action() {
    let error = calls::parse("F0(A=256,B=257)").unwrap_err();
    assert_eq!((error.kind(), error.action_error().is_none()), (ErrorKind::UnexpectedEnd, true));
}

#[test]
fn the_calculator_follows_its_precedence() {
    assert_eq!(
        calculator::parse("1 + 2 * 3, 2 ** 3 ** 2, 8 - 4 - 2, -2 ** 2, (1 + 2) * 3").unwrap(),
        [7., 512., 2., -4., 9.]
    );
    assert_eq!(calculator::parse("1 + 6 / (2 - 2)").unwrap_err().to_string(), "1:5: division by zero");
}

#[test]
fn a_closure_can_take_the_state_and_the_context() {
    luif! {
        mod grammar {
            :state -> Vec<(&'input str, luif::Span)>
            Words -> usize ::= Word+, action = |context, state, words| {
                state.push((context.literal(), context.span()));
                words.len()
            }
            Word -> () ::= '#' Name, action = |state, context, name| {
                state.extend(context.span_of(name).map(|span| (name, span)));
                state.extend(context.span_of("elsewhere").map(|span| ("", span)));
            }
            Name ~ [a-z]+
            :discard ~ ' '
        }
    }
    let mut log = Vec::new();
    assert_eq!(grammar::parse(" #a # bc ", &mut log).unwrap(), 2);
    assert_eq!(log, [("a", Span::new(2, 3)), ("bc", Span::new(6, 8)), ("#a # bc", Span::new(1, 8))]);
}

#[test]
fn typed_rules_and_nodes_can_hold_each_other() {
    luif! {
        mod grammar {
            Block ::= '{' Size* '}'
            Size -> usize ::= Block, action = |block| { block.sizes.iter().sum::<usize>() + 1 }
                | '(' Size ')'
                | '<' (Size | Letter) '>', action = |choice| {
                    match choice {
                        SizeChoice::Size { size, .. } => size,
                        SizeChoice::Letter(letter) => letter.len() * 100,
                    }
                }
            Letter ~ [a-z]
        }
    }
    assert_eq!(grammar::parse("{{}({{}{}})<{}><a>}").unwrap().sizes, [1, 3, 1, 100]);
}

luif! {
    mod owners {
        :state -> Rc<()>
        List -> Vec<Rc<()>> ::= [ Item ] Item+ % Item '.'
        Item -> Rc<()> ::= 'a', action = |state| { Rc::clone(state) }
            | 'e', try_action = || { Err("refused".into()) }
            | 'p', action = || { panic!("an action panics") }
    }
}

#[test]
fn no_value_is_leaked_however_a_parse_ends() {
    let mut shared = Rc::new(());
    let values = owners::parse("aaaaaa.", &mut shared).unwrap();
    assert_eq!((values.len(), Rc::strong_count(&shared)), (3, 4));
    drop(values);
    assert_eq!(owners::parse("aaaae", &mut shared).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(owners::parse("aaaaea.", &mut shared).unwrap_err().kind(), ErrorKind::Action);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| owners::parse("aaap.", &mut shared))).is_err());
    assert_eq!(Rc::strong_count(&shared), 1);
}
