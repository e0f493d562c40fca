//! `luif parse --format dot`.

use crate::Folder;

pub(crate) fn labels(graph: &str) -> Vec<&str> {
    graph.lines().filter_map(|line| Some(line.split_once("[label=\"")?.1.rsplit_once("\", tooltip")?.0)).collect()
}

#[test]
fn draws_each_node_under_its_parent_in_order() {
    let graph = Folder::new().run_on("parse sums.luif --format dot", "1 + 2").success();
    assert_eq!(labels(&graph), ["Sum", "Sum", r#"\"1\""#, r#"\"+\""#, "Sum", r#"\"2\""#]);
    let edges: Vec<&str> = graph.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    assert_eq!(edges, ["0 -> 1", "1 -> 2", "0 -> 3", "0 -> 4", "4 -> 5"]);
}

#[test]
fn the_input_stays_text() {
    let folder = Folder::new();
    folder.write("any.luif", r#"Text ::= r"(?s).+""#);
    let draw = |input: &str| folder.run_on("parse any.luif --format dot", input).success();
    assert_eq!(labels(&draw("\"]\\N&lt;\n\u{7f}"))[1], r#"\"\\\"]\\\\N&amp;lt;\\n\\u007f\""#);
    assert_eq!(labels(&draw(&"é".repeat(20_000)))[1], format!("\\\"{}…", "é".repeat(59)));
}

#[test]
fn a_tree_can_be_deep() {
    let graph = Folder::new().run_on("parse sums.luif --format dot", vec!["1"; 20_000].join("+")).success();
    assert_eq!(graph.matches("->").count() + 1, labels(&graph).len());
}
