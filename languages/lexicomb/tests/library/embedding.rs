//! Lexicon directories, and tags written in Rust.

use std::error::Error as _;
use std::fs;
use std::num::ParseIntError;

use lexicomb::{ErrorKind, Interpreter, Lexicon, Value};

use crate::{lexicon, report};

#[test]
fn rust_tags_and_scripts_call_alike() {
    let mut lexicon = lexicon(&[("Twice", "{ h := {}; h[0] := arg0; n := Index h; return Index 2; }")]);
    lexicon
        .register("Index", |call| {
            let argument = &call.arguments()[0];
            Ok(Value::Hash([(argument.to_string(), Value::List(vec![Value::Float(2.0), argument.clone()]))].into()))
        })
        .unwrap();
    let merged = r#"{"2":[2,2],"{\"0\":1}":[2,{"0":1}]}"#;
    assert_eq!(Interpreter::new(lexicon).run("Twice 1").unwrap().to_string(), merged);
}

#[test]
fn the_error_of_a_rust_tag_is_kept() {
    let mut interpreter = Interpreter::new(lexicon(&[("Outer", "Read arg0")]));
    let tags = interpreter.lexicon_mut();
    tags.register("Read", |call| Ok(call.arguments()[0].to_string().parse::<i64>()?.into())).unwrap();
    tags.register("Infinite", |_| Ok(f64::INFINITY.into())).unwrap();

    let error = interpreter.run("Outer word").unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::Tag, Some("Outer.ls")));
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(interpreter.run("Infinite _").unwrap_err().kind(), ErrorKind::Evaluation);
    interpreter.run("Outer 12").unwrap();
    assert_eq!(report(&interpreter), r#"{"Read":12}"#);
}

#[test]
fn a_tag_is_a_name() {
    for name in ["", "two words", "../Up", "1st", "return", "A#b", " A"] {
        assert_eq!(Lexicon::new().define(name, "{}").unwrap_err().kind(), ErrorKind::Syntax, "{name:?}");
    }
}

#[test]
fn a_broken_script_fails_only_its_callers() {
    let directory = tempfile::tempdir().unwrap();
    for (file, text) in [
        ("Good.ls", "return 1;"),
        ("Broken.ls", "{ return 1 }"),
        ("Lost.ls", "Goood _"),
        ("two words.ls", "{}"),
        ("._Good.ls", "\0"),
        ("notes.txt", "not a script"),
    ] {
        fs::write(directory.path().join(file), text).unwrap();
    }
    fs::create_dir(directory.path().join("Folder.ls")).unwrap();

    let lexicon = Lexicon::load(directory.path()).unwrap();
    let kinds: Vec<_> = lexicon.check().iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Syntax, ErrorKind::Syntax, ErrorKind::Io, ErrorKind::UnknownTag]);
    let mut interpreter = Interpreter::new(lexicon);
    assert_eq!(interpreter.run("Good _").unwrap(), Value::from(1));
    assert!(interpreter.run("Broken _").unwrap_err().file().unwrap().ends_with("Broken.ls"));
    assert_eq!(Lexicon::load(directory.path().join("absent")).unwrap_err().kind(), ErrorKind::Io);
}

#[cfg(unix)]
#[test]
fn links_stay_inside_the_directory() {
    use std::os::unix::fs::symlink;

    let root = tempfile::tempdir().unwrap();
    let inside = root.path().join("lexicon");
    fs::create_dir(&inside).unwrap();
    fs::write(root.path().join("Outside.ls"), "return 1;").unwrap();
    fs::write(inside.join("Real.ls"), "return 2;").unwrap();
    symlink("../Outside.ls", inside.join("Escape.ls")).unwrap();
    symlink("Real.ls", inside.join("Alias.ls")).unwrap();
    symlink("lexicon", root.path().join("linked")).unwrap();

    let mut interpreter = Interpreter::new(Lexicon::load(root.path().join("linked")).unwrap());
    assert_eq!(interpreter.run("Alias _").unwrap(), Value::from(2));
    assert!(interpreter.run("Escape _").unwrap_err().message().contains("outside the lexicon directory"));
    assert_eq!(interpreter.run("Outside _").unwrap_err().kind(), ErrorKind::UnknownTag);
}
