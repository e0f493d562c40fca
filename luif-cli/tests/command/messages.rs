//! `--message-format json`, and colour.

use serde_json::{Value, json};

use crate::Folder;

/// Fails unless every line on standard error is a whole message.
fn messages(folder: &Folder, arguments: &str, status: i32) -> Vec<Value> {
    let outcome = folder.run(&format!("{arguments} --message-format json"));
    assert_eq!(outcome.status, status, "{arguments}: {outcome:#?}");
    let messages: Vec<Value> = outcome.errors.lines().map(|line| serde_json::from_str(line).expect(line)).collect();
    for message in &messages {
        let keys = ["severity", "message", "file", "line", "column", "labels", "notes", "help", "rendered"];
        assert!(keys.iter().all(|key| message.get(key).is_some()), "{message}");
    }
    messages
}

#[test]
fn a_message_has_its_place_and_its_rendering() {
    let folder = Folder::new();
    folder.write("bad.luif", "Item ::= 'é'\n  | 'é' Itme");
    let [message] = &messages(&folder, "check bad.luif", 2)[..] else { panic!("one message was expected") };
    let label = json!({
        "text": "no rule has this name", "file": "bad.luif", "span": [23, 27],
        "line": 2, "column": 9, "end_line": 2, "end_column": 13,
    });
    let expected = json!({
        "severity": "error", "message": "`Itme` is not defined", "file": "bad.luif", "line": 2, "column": 9,
        "labels": [label], "notes": [], "help": ["did you mean `Item`?"],
        "rendered": folder.run("check bad.luif").errors.trim_end(),
    });
    assert_eq!(message, &expected);
}

#[test]
fn every_kind_of_message_is_json() {
    let folder = Folder::new();
    folder.write("unused.luif", "A ::= 'a'\nB ::= 'b'");
    folder.write("lines.luif", r"A ::= '\n'");
    folder.write("greedy.luif", "A ::= Word Word\nWord ~ [a-z]+");
    folder.write("wrong.txt", "1 + + 2");
    folder.write("latin.txt", b"1\n+\xe9");
    for (arguments, status, severity, file, line) in [
        ("check sums.luif", 0, "note", None, None),
        ("gen unused.luif", 0, "warning", Some("unused.luif"), Some(2)),
        ("doc unused.luif", 0, "warning", Some("unused.luif"), Some(2)),
        ("check missing.luif", 2, "error", Some("missing.luif"), None),
        ("check latin.txt", 2, "error", Some("latin.txt"), Some(2)),
        ("check sums.luif --skip (", 2, "error", Some("<skip>"), Some(1)),
        ("gen sums.luif -o sums.rs --check", 1, "error", Some("sums.rs"), None),
        ("gen .", 2, "error", Some("."), None),
        ("doc sums.luif -o .", 2, "error", Some("."), None),
        ("parse sums.luif wrong.txt", 1, "error", Some("wrong.txt"), Some(1)),
        ("parse sums.luif wrong.txt --recover", 1, "error", Some("wrong.txt"), Some(1)),
        ("parse sums.luif latin.txt", 1, "error", Some("latin.txt"), Some(2)),
        ("parse sums.luif missing.txt", 2, "error", Some("missing.txt"), None),
        ("sample lines.luif", 0, "note", None, None),
        ("sample greedy.luif", 2, "error", Some("greedy.luif"), Some(1)),
        ("parse sums.luif --formt sexp", 2, "error", None, None),
        ("check", 2, "error", None, None),
    ] {
        let last = messages(&folder, arguments, status).pop().expect(arguments);
        assert_eq!(json!([last["severity"], last["file"], last["line"]]), json!([severity, file, line]), "{arguments}");
    }
}

#[test]
fn a_bad_call_keeps_its_advice() {
    let outcome = Folder::new().run("--message-format=json parse sums.luif --formt sexp");
    let message: Value = serde_json::from_str(&outcome.errors).unwrap();
    assert_eq!(message["message"], "unexpected argument '--formt' found");
    assert!(message["help"][0].as_str().unwrap().contains("'--format'"));
}

#[test]
fn a_pipe_gets_colour_only_by_force_and_never_with_no_color() {
    let folder = Folder::new();
    for arguments in ["check sums.luif", "check missing.luif", "check", "--help"] {
        let has_colour = |variables: &[&str], more: &str| {
            let mut command = folder.command(&format!("{arguments} {more}"));
            let finished =
                command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
            [finished.stdout, finished.stderr].concat().contains(&0x1b)
        };
        assert!(!has_colour(&[], "") && !has_colour(&["CLICOLOR_FORCE", "NO_COLOR"], ""), "{arguments}");
        assert!(has_colour(&["CLICOLOR_FORCE"], ""), "{arguments}");
        assert_eq!(has_colour(&["CLICOLOR_FORCE"], "--message-format json"), arguments == "--help");
    }
}
