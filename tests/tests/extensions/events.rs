//! When `completed` and `predicted` fire.

use luif::{Context, Options};
use luif_macros::luif;

use crate::errors;

fn done(log: &mut Vec<String>, context: Context<'_>) {
    log.push(format!("{}.{} {:?}", context.name(), context.alternative(), context.span()));
}

fn maybe(log: &mut Vec<String>, context: Context<'_>) {
    log.push(format!("{}.{}? {}", context.name(), context.alternative(), context.pos()));
}

#[test]
fn every_alternative_fires_once_for_each_span_under_ambiguity() {
    luif!(mod grammar = ":state -> Vec<String>
        S ::= S S, completed = done | 'a', completed = done | A, completed = done
        A ::= 'a', completed = done");
    let mut log = Vec::new();
    grammar::parse("aaa", &mut log).unwrap();
    assert_eq!(log[..3], ["S.2 0..1", "S.3 0..1", "A.1 0..1"]);
    log.retain(|event| event.starts_with("S.1"));
    assert_eq!(log, ["S.1 0..2", "S.1 1..3", "S.1 0..3"]);
}

#[test]
fn predictions_follow_completions_and_actions_follow_all() {
    luif!(mod grammar = r#":state -> Vec<String>
        S -> () ::= Item* Tail, action = |state, _items, _tail| { state.push("action".into()) }
        Item ::= Word, predicted = maybe, completed = done
        Tail ::= '.', predicted = maybe | , completed = done
        Word ~ [a-z]+, completed = done
        :discard ~ ' '"#);
    let mut log = Vec::new();
    grammar::parse(" ab .", &mut log).unwrap();
    let first = ["Item.1? 0", "Tail.1? 0", "Tail.2 0..0"];
    let second = ["Word.1 1..3", "Item.1 1..3", "Item.1? 3", "Tail.1? 3", "Tail.2 3..3"];
    assert_eq!(log, [&first[..], &second, &["action"]].concat());

    log.clear();
    grammar::parse(" ab !", &mut log).unwrap_err();
    assert_eq!(log, [&first[..], &second].concat());

    log.clear();
    assert_eq!(grammar::parse_recovering(" ab !", &mut log, &Options::new()).errors.len(), 1);
    assert_eq!(log, ["action"]);
}

#[test]
fn right_recursion_skips_no_completion() {
    luif!(mod grammar = ":state -> Vec<String>;  List ::= 'a' List, completed = done | 'b'");
    let mut log = Vec::new();
    grammar::parse("aaab", &mut log).unwrap();
    assert_eq!(log, ["List.1 2..4", "List.1 1..4", "List.1 0..4"]);
}

#[test]
fn an_event_needs_no_state() {
    luif!(mod grammar = "S ::= A+  A ::= 'a', completed = |context| { note(context.pos()) }, predicted = || {}");
    grammar::parse("aa").unwrap();
    assert_eq!(*NOTED.lock().unwrap(), [0, 1]);
}

static NOTED: std::sync::Mutex<Vec<usize>> = std::sync::Mutex::new(Vec::new());

fn note(position: usize) {
    NOTED.lock().unwrap().push(position);
}

#[test]
fn a_grammar_without_events_has_no_code_for_them() {
    let generate = |text| crate::load(text).generate().unwrap();
    assert!(generate("S ::= 'a', completed = f").contains("HAS_EVENTS"));
    assert!(!generate("S ::= 'a'").contains("HAS_EVENTS"));
}

#[test]
fn misuse_is_reported() {
    assert_eq!(
        errors("S ::= [a], completed = |a| { }"),
        ["1:24: an event's closure can take only `state` and `context`"]
    );
    assert_eq!(
        errors("S ::= T  T ~ 'a', completed = f | 'b', completed = g"),
        ["1:52: the token `T` already has `completed`"]
    );
    let warning = "1:28: this `completed` never runs, since no structural rule uses `D`";
    assert_eq!(crate::messages(crate::load("S ::= T  T ~ D D  D ~ 'a', completed = f").warnings()), [warning]);
    assert_eq!(errors("S ::= ('a', predicted = f) 'b'"), ["1:25: a group cannot have an event"]);
}
