//! Streams, scripts and configuration files as people save them.

use std::fs;
use std::io::{self, Cursor, Read};

use lexicomb::{Configuration, Error, ErrorKind, Interpreter, Lexicon, Stream};

use crate::lexicon;

/// Splits every character and line ending between reads.
struct ByteByByte(Cursor<Vec<u8>>);

impl Read for ByteByByte {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn forms(text: &str) -> Vec<Vec<u8>> {
    let layouts = [
        text.to_string(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.trim_end().to_string(),
    ];
    let encode = |text: String| {
        let marked = format!("\u{feff}{text}");
        [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into_bytes(), text.into_bytes()]
    };
    layouts.into_iter().flat_map(encode).collect()
}

fn run(input: impl Read + Send + 'static) -> Result<Vec<String>, Error> {
    let mut seen = Vec::new();
    let stream = Stream::new("input", input).each(|line, value| seen.push(format!("{line}={value}")));
    Interpreter::new(lexicon(&[])).run_stream(stream)?;
    Ok(seen)
}

#[test]
fn streams() {
    // In UTF-16, U+0A0D has the bytes of both line endings.
    for form in forms("Same a\n\n# é \u{0a0d} 🙂\nSame 2\n") {
        assert_eq!(run(Cursor::new(form.clone())).unwrap(), [r#"1="a""#, "4=2"]);
        assert_eq!(run(ByteByByte(Cursor::new(form))).unwrap(), [r#"1="a""#, "4=2"]);
    }
    assert!(run(io::empty()).unwrap().is_empty());
}

#[test]
fn scripts_and_configuration_files() {
    let directory = tempfile::tempdir().unwrap();
    for form in forms("# é\n{\n  ? arg0 { return 5; }\n  return 1 / 0;\n}\n") {
        fs::write(directory.path().join("Test.ls"), form).unwrap();
        let mut interpreter = Interpreter::new(Lexicon::load(directory.path()).unwrap());
        assert_eq!(interpreter.run("Test 1").unwrap().as_i64(), Some(5));
        let error = interpreter.run("Test 0").unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(4), Some(12)));
    }
    let path = directory.path().join("engine.toml");
    for form in forms("lexicon = 'tags' # é\n[workers]\nparse = 3\n") {
        fs::write(&path, form).unwrap();
        let configuration = Configuration::load(&path).unwrap();
        assert_eq!((configuration.lexicon, configuration.workers.parse), (Some(directory.path().join("tags")), 3));
    }
}

#[test]
fn other_encodings_are_named() {
    let mut cut = utf16("\u{feff}Same 12", u16::to_le_bytes);
    cut.pop();
    for (bytes, words) in [
        (b"Same 1\n# caf\xe9\n".to_vec(), "input:2:6: byte 0xE9 is not valid UTF-8"),
        (utf16("Same 1\n", u16::to_le_bytes), "UTF-16 without a byte-order mark"),
        (utf16("Same 1\n", u16::to_be_bytes), "UTF-16 without a byte-order mark"),
        ("\u{feff}Same 1\n".chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(), "UTF-32"),
        (cut, "half of a character"),
    ] {
        let error = run(Cursor::new(bytes)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Encoding);
        assert!(error.to_string().contains(words), "{error}");
    }
}
