//! `luif parse --all`.

use std::collections::HashSet;

use serde_json::Value;

use crate::dot::labels;
use crate::{Folder, Outcome};

fn pairs(options: &str, length: usize) -> Outcome {
    let folder = Folder::new();
    folder.write("pairs.luif", "S ::= S S | 'a'");
    folder.run_on(&format!("parse pairs.luif {options}"), "a".repeat(length))
}

#[test]
fn prints_each_tree_once_and_the_preferred_first() {
    let all = pairs("--all --format sexp --max-trees 14", 5);
    assert_eq!((all.status, all.output.lines().collect::<HashSet<_>>().len()), (0, 14));
    assert!(all.output.starts_with(&pairs("--format sexp", 5).success()));
    assert!(all.errors.contains("<stdin>:1:2: `aaaa` at 1..5 is ambiguous") && !all.errors.contains("--max-trees"));
    assert_eq!(pairs("--all", 3).output.split("\n\n").count(), 2);
}

#[test]
fn says_how_many_there_are_when_some_are_left_out() {
    let all = pairs("--all --format json --message-format json", 60);
    assert_eq!(all.output.lines().filter(|line| serde_json::from_str::<Value>(line).is_ok()).count(), 10);
    let notes: Vec<Value> = all.errors.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((notes.len(), &notes[0]["line"]), (7, &1.into()));
    assert!(notes[6]["message"].as_str().unwrap().contains("has 405944995127576985730643443367112 trees"));
}

#[test]
fn one_tree_needs_no_note_and_none_is_an_error() {
    assert_eq!(pairs("--all", 2).success(), pairs("", 2).success());
    pairs("--all", 0).assert_says(1, "expected `a`");
    pairs("--all --max-trees 0", 2).assert_says(2, "--max-trees");
    pairs("--max-trees 3", 2).assert_says(2, "--all");
}

#[test]
fn a_picture_shares_nodes_and_sets_derivations_apart() {
    let graph = pairs("--all --format dot", 3).output;
    let labels = labels(&graph);
    let name = |id: &str| labels[id.trim().parse::<usize>().unwrap()];
    let edges = Vec::from_iter(graph.lines().filter_map(|line| line.split_once("->")));
    let children = |parent| Vec::from_iter(edges.iter().filter(|it| name(it.0) == parent).map(|it| name(it.1)));
    assert_eq!((labels.len(), labels.iter().collect::<HashSet<_>>().len()), (11, 11));
    assert_eq!(children("S 0..3"), ["1", "2"]);
    assert_eq!([children("1"), children("2")], [["S 0..2", "S 2..3"], ["S 0..1", "S 1..3"]]);
}

#[test]
fn equal_empty_nodes_of_one_tree_stay_apart() {
    let folder = Folder::new();
    folder.write("empty.luif", "S ::= Gap Gap 'a'\nGap ::=");
    let graph = folder.run_on("parse empty.luif --all --format dot", "a").success();
    assert_eq!(labels(&graph), ["Gap 0..0", "Gap 0..0", r#"\"a\" 0..1"#, "S 0..1"]);
}

#[cfg(unix)]
#[test]
fn stops_when_the_reader_does() {
    let folder = Folder::new();
    folder.write("pairs.luif", "S ::= S S | 'a'");
    folder.write("many.txt", "a".repeat(40));
    let finished = folder.shell("luif parse pairs.luif many.txt --all --max-trees 4000000000 | head -n 1");
    assert_eq!(finished.stdout, b"S 0..40\n");
}
