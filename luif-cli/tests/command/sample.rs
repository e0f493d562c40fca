//! `luif sample`.

use std::collections::HashSet;
use std::path::Path;

use luif_gen::{Engine, Grammar, Options, Source};
use serde_json::Value;

use crate::{Folder, grammars_in_specs};

fn decode(output: &str) -> Vec<String> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn samples(name: &str, grammar: &str, options: &str) -> Vec<String> {
    let folder = Folder::new();
    folder.write(name, grammar);
    decode(&folder.output_for(&format!("sample --format json {options}"), &folder.path(name)))
}

fn distinct(samples: &[String]) -> HashSet<&str> {
    samples.iter().map(String::as_str).collect()
}

fn longest(samples: &[String]) -> usize {
    samples.iter().map(|sample| sample.chars().count()).max().unwrap()
}

/// The command has no function for a custom token, and a lexer alone has no sentences.
fn can_be_sampled(path: &Path) -> bool {
    let ir: Value = serde_json::from_str(&Folder::new().output_for("gen --emit ir", path)).unwrap();
    let grammar = &ir["grammars"][0];
    let has_custom_token = grammar["symbols"].as_array().unwrap().iter().any(|symbol| symbol["kind"] == "custom");
    !has_custom_token && !grammar["starts"].as_array().unwrap().is_empty()
}

#[test]
fn a_thousand_samples_of_each_shipped_grammar_parse() {
    let paths = Vec::from_iter(grammars_in_specs().into_iter().filter(|path| can_be_sampled(path)));
    assert!(!paths.is_empty());
    for path in paths {
        let samples = decode(&Folder::new().output_for("sample -n 1000 --format json", &path));
        // The command has checked them on the fast path, so this is a second opinion.
        let grammar = Grammar::load(Source::read(&path).unwrap(), &Options::new().engine(Engine::Earley)).unwrap();
        let parser = grammar.parser().unwrap();
        for sample in &samples {
            assert!(parser.parse(sample).is_ok(), "{}: {sample:?}", path.display());
        }
        assert!(samples.len() == 1000 && distinct(&samples).len() > 500, "{}", path.display());
    }
}

#[test]
fn the_seed_decides_the_samples_and_the_count_does_not() {
    let run = |options| samples("sums.luif", crate::SUMS, options);
    assert_eq!(run("--seed 5 -n 20")[..10], run("--seed 5 -n 10"));
    assert_ne!(run("--seed 5"), run("--seed 6"));
}

#[test]
fn the_size_sets_the_length() {
    for (name, grammar) in [
        ("sums.luif", crate::SUMS),
        ("nested.luif", "Value ::= 'x' | 'y' | 'z' | '[' Value* % ',' ']'"),
        ("characters.ebnf", "text ::= ([a-z]+ | '(' text ')')*"),
    ] {
        for size in [30, 300, 3000] {
            let longest = longest(&samples(name, grammar, &format!("-n 30 --size {size}")));
            assert!((size / 2..size * 2).contains(&longest), "{name}: {longest} for {size}");
        }
    }
}

/// By chance alone, the last rule would be reached once in millions of samples.
#[test]
fn a_run_uses_every_alternative() {
    let level = |level| format!("L{level} ::= 'a{level};' | 'b{level};' Filler* | 'c' L{}\n", level + 1);
    let end = "L25 ::= Token\nToken ~ '<' ('one' | 'two' | 'three' '!'?) '>'\nFiller ::= '.'";
    let grammar = (0..25).map(level).collect::<String>() + end;
    let text = samples("deep.luif", &grammar, "-n 150").join("\n");
    let words = (0..25).flat_map(|level| [format!("a{level};"), format!("b{level};")]);
    for word in words.chain(["<one>", "<two>", "three!"].map(str::to_owned)) {
        assert!(text.contains(&word), "{word}");
    }
}

#[test]
fn a_small_language_is_sampled_whole() {
    for (name, grammar, language) in [
        ("bounds.luif", "S ::= 'a' ** 2..3 %% ','", &["a,a", "a,a,", "a,a,a", "a,a,a,"][..]),
        ("case.luif", "S ::= 'ab'i", &["ab", "aB", "Ab", "AB"]),
        ("exception.ebnf", "s ::= ([ab] [ab]) - ('ab' | 'bb')", &["aa", "ba"]),
        ("reserved.luif", "S ::= '=' Name | 'a'\nName ~ [a-c], keywords = reserved", &["a", "=b", "=c"]),
        ("longest.luif", "S ::= ('a' | 'ab') 'b'", &["abb"]),
        ("boundary.luif", "S ::= A [ab]\nA ~ 'x', boundary = [a]", &["xb"]),
        ("end.ebnf", "s ::= line line\nline ::= 'a' (';' | $)", &["a;a", "a;a;"]),
        ("cycle.luif", "S ::= S | A A 'x'?\nA ::= A |", &["", "x"]),
    ] {
        assert_eq!(distinct(&samples(name, grammar, "-n 80")), language.iter().copied().collect(), "{name}");
    }
}

#[test]
fn words_are_kept_apart_with_whatever_the_grammar_skips() {
    for (skipped, mark) in [("' '+", ' '), ("'_'", '_'), ("'#' [a-z]* '\\n'", '#'), ("Note", '{')] {
        let grammar = format!("S ::= Word ** 40\nWord ~ [a-z]+\n:discard ~ {skipped}\nNote ~ '{{' Note* '}}'");
        assert!(samples("words.luif", &grammar, "").iter().all(|it| it.matches(mark).count() >= 39), "{skipped}");
    }
}

#[test]
fn the_size_gives_way_if_nothing_shorter_is_accepted() {
    let samples = samples("rare.luif", "S ::= Word Word | '-' ** 20\nWord ~ [a-z]+", "-n 3 --size 10");
    assert_eq!(samples, vec!["-".repeat(20); 3]);
}

#[test]
fn some_samples_are_wide_and_some_are_deep() {
    let samples = samples("lists.luif", "List ::= '(' ('x' | List)* ')'", "-n 50");
    let (mut widest, mut deepest) = (0, 0);
    for sample in &samples {
        let mut open_lists = vec![0];
        for character in sample.chars() {
            *open_lists.last_mut().unwrap() += usize::from(character != ')');
            match character {
                '(' => open_lists.push(0),
                ')' => widest = widest.max(open_lists.pop().unwrap()),
                _ => deepest = deepest.max(open_lists.len() - 1),
            }
        }
    }
    assert!(widest >= 12 && deepest >= 6, "{widest} wide and {deepest} deep");
}

#[test]
fn a_recursive_token_nests() {
    let samples = samples("notes.luif", "S ::= Note+\nNote ~ '(' ([a-z] | Note)* ')'", "-n 50");
    assert!(samples.iter().any(|sample| sample.contains("(((")));
}

#[test]
fn extreme_grammars_end() {
    let doubling = |last: &str| (0..60).map(|it| format!("R{it} ::= R{0} R{0}\n", it + 1)).collect::<String>() + last;
    let chain = (0..3000).map(|it| format!("R{it} ::= '(' R{} ')'\n", it + 1)).collect::<String>() + "R3000 ::= 'x'";
    assert_eq!(longest(&samples("chain.luif", &chain, "-n 2")), 6001);
    assert_eq!(longest(&samples("many.luif", "S ::= 'a' ** 50000", "-n 1")), 50_000);
    assert!(longest(&samples("bound.luif", "S ::= 'a' ** 1..1000000", "-n 50")) <= 120);
    assert!(longest(&samples("bushy.luif", "S ::= S S S S | 'a'", "--size 40")) <= 40);

    let folder = Folder::new();
    folder.write("huge.luif", doubling("R60 ::= 'a'"));
    folder.run("sample huge.luif").assert_says(2, "its shortest sentence has more than");
}

#[test]
fn says_why_there_is_no_sample() {
    let folder = Folder::new();
    folder.write("greedy.luif", "Pair ::= Word Word\nWord ~ [a-z]+");
    let outcome = folder.run("sample greedy.luif");
    outcome.assert_says(2, "cannot find a sample of `Pair`");
    outcome.assert_says(2, "greedy.luif:1:1");
    outcome.assert_says(2, "expected Word, found end of input");
    folder.write("lexer.luif", "Word ~ [a-z]+");
    folder.run("sample lexer.luif").assert_says(2, "only tokens");
    folder.run("sample sums.luif --size 1000001").assert_says(2, "1000000 at most");
}

#[test]
fn each_way_of_writing_gives_the_same_samples() {
    let folder = Folder::new();
    folder.write("lines.luif", r#"S ::= ([a"\\] '\n')+"#);
    let samples = decode(&folder.run("sample lines.luif -n 3 --format json").success());
    folder.run("sample lines.luif -n 3 -o corpus").success();
    assert_eq!([1, 2, 3].map(|number| folder.read(&format!("corpus/sample-000{number}.txt")))[..], samples);
    let text = folder.run("sample lines.luif -n 3");
    assert_eq!(text.output, samples.join("\n") + "\n");
    assert!(text.errors.contains("use --format json or -o DIR"));
}

#[test]
fn an_endless_run_stops_when_its_reader_does() {
    let folder = Folder::new();
    let mut child = folder.command("sample sums.luif -n 4000000000 --format json").spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
}
