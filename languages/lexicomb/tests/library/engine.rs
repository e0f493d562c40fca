//! Order, stopping and bounds of the four stages.

use std::fs;
use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lexicomb::{Configuration, ErrorKind, Interpreter, Stream};

use crate::{lexicon, report};

const TOTAL: (&str, &str) = ("Total", "{ ? [Total] { return Total + arg0; } return arg0; }");

fn configured(workers: usize, queue_size: usize) -> Interpreter {
    let mut configuration = Configuration::default();
    let stages = &mut configuration.workers;
    (stages.lexical_analyse, stages.parse, stages.evaluate, stages.report) = (workers, workers, workers, workers);
    configuration.queue_size = queue_size;
    Interpreter::with_configuration(lexicon(&[TOTAL]), &configuration)
}

#[test]
fn results_and_errors_keep_their_order() {
    let (mut text, mut expected, mut failures, mut total) = (String::new(), String::new(), Vec::new(), 0);
    for line in 1..=1500 {
        if let Some(bad) = ["Total $", "Total", "Absent 1"].get(line % 50) {
            text += &format!("{bad}\n");
            failures.push(Some(line));
        } else {
            total += line;
            text += &format!("Total {line}{}\n", " padding".repeat(line % 7));
            expected += &format!("{total}\n");
        }
    }
    for (workers, queue_size) in [(0, 0), (1, 1), (8, 1), (3, 7), (4, 64), (2, 100_000)] {
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        let stream = Stream::new("totals", Cursor::new(text.clone()))
            .json_lines(&mut output)
            .keep_going(|error| errors.push(error.line()));
        let summary = configured(workers, queue_size).run_stream(stream).unwrap();
        assert_eq!(String::from_utf8(output).unwrap(), expected);
        assert_eq!(errors, failures);
        assert_eq!((summary.succeeded, summary.failed), (1410, 90));
    }
}

#[test]
fn nothing_runs_after_a_failure() {
    let mut interpreter = configured(4, 8);
    let mut output = Vec::new();
    let text = format!("Total 1\nTotal 2\nTotal\n{}", "Total 4\n".repeat(100));
    let error = interpreter.run_stream(Stream::new("totals", Cursor::new(text)).json_lines(&mut output)).unwrap_err();
    assert_eq!((error.line(), &output[..]), (Some(3), &b"1\n3\n"[..]));
    assert_eq!(report(&interpreter), r#"{"Total":3}"#);
}

#[test]
fn a_result_is_not_changed_by_later_statements() {
    let scripts = [("Open", "return {};"), ("Put", "{ Open[arg0] := 1; return Open; }")];
    let mut output = Vec::new();
    let stream = Stream::new("puts", "Open _\nPut a\nPut b".as_bytes()).json_lines(&mut output);
    Interpreter::new(lexicon(&scripts)).run_stream(stream).unwrap();
    assert_eq!(String::from_utf8(output).unwrap(), "{}\n{\"a\":1}\n{\"a\":1,\"b\":1}\n");
}

#[test]
fn evaluation_waits_for_a_large_result_to_be_delivered() {
    let calls = Arc::new(AtomicUsize::new(0));
    let (mut lexicon, counter) = (lexicon(&[]), Arc::clone(&calls));
    lexicon
        .register("Large", move |_| {
            counter.fetch_add(1, Ordering::SeqCst);
            Ok("a".repeat(1 << 20).into())
        })
        .unwrap();
    let mut seen = Vec::new();
    let stream =
        Stream::new("large", Cursor::new("Large _\n".repeat(4))).each(|_, _| seen.push(calls.load(Ordering::SeqCst)));
    Interpreter::new(lexicon).run_stream(stream).unwrap();
    assert_eq!(seen, [1, 2, 3, 4]);
}

/// An endless stream that gives one line for each read, and counts them.
struct Endless(Arc<AtomicUsize>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.fetch_add(1, Ordering::SeqCst);
        "Same 1\n".as_bytes().read(buffer)
    }
}

/// An output with room for this many bytes.
struct Full(usize);

impl Write for Full {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.checked_sub(bytes.len()).ok_or(io::ErrorKind::StorageFull)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn reading_ahead_is_bounded_and_ends_with_the_output() {
    let read = Arc::new(AtomicUsize::new(0));
    let mut furthest_ahead = 0;
    let stream = Stream::new("endless", Endless(Arc::clone(&read)))
        .json_lines(Full(4000))
        .each(|line, _| furthest_ahead = furthest_ahead.max(read.load(Ordering::SeqCst) - line));
    assert_eq!(configured(2, 4).run_stream(stream).unwrap_err().kind(), ErrorKind::Io);
    assert!(furthest_ahead <= 32, "{furthest_ahead} lines were read ahead");
}

#[test]
fn a_run_does_not_wait_for_input_that_it_will_not_use() {
    for (line, kind) in [("Absent 1\n", ErrorKind::UnknownTag), ("Same 1\n", ErrorKind::Io)] {
        let (reader, mut writer) = io::pipe().unwrap();
        writer.write_all(line.as_bytes()).unwrap();
        let error = configured(2, 4).run_stream(Stream::new("open", reader).json_lines(Full(0))).unwrap_err();
        assert_eq!(error.kind(), kind);
    }
}

struct Failing(fn() -> io::Error);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0())
    }
}

#[test]
fn a_failed_read_ends_even_a_stream_that_keeps_going() {
    let mut interpreter = configured(2, 4);
    let input = "Total 1\nTotal 2".as_bytes().chain(Failing(|| io::ErrorKind::TimedOut.into()));
    let error = interpreter.run_stream(Stream::new("cut", input).keep_going(drop)).unwrap_err();
    assert_eq!((error.kind(), report(&interpreter).as_str()), (ErrorKind::Io, r#"{"Total":1}"#));
}

#[test]
#[should_panic]
fn a_panic_in_the_reader_is_not_the_end_of_the_stream() {
    let _ = configured(2, 4).run_stream(Stream::new("broken", Failing(|| panic!("in the reader"))));
}

#[test]
fn a_bad_configuration_is_pointed_at() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("engine.toml");
    for (text, line, words) in [
        ("queue_size = 0", 1, "from 1 to 1048576"),
        ("[workers]\nparse = 1000", 2, "from 1 to 256"),
        ("[workers]\n\nlex = 1", 3, "lexical_analyse"),
        ("workers = 2", 1, "a table of stages"),
        ("[logger.engine]\nlevel = 'loud'", 2, "`debug`"),
        ("[limits\n", 1, "]"),
        ("queue_size\u{a0}= 1", 1, "no-break"),
        ("```toml\nqueue_size = 1\n```", 1, "code fence"),
    ] {
        fs::write(&path, text).unwrap();
        let error = Configuration::load(&path).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Configuration, Some(line)), "{error:?}");
        assert!(error.render(false).contains(words), "{error:?}");
    }
}
