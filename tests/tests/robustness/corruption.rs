//! How well recovery does on documents with one wrong token. `docs/recovery.md` has the figures;
//! `cargo test -p luif-tests --test robustness corruption -- --nocapture` prints them.

use fastrand::Rng;
use luif::syntax::Tree;
use luif::{Edit, Options, Recovered, Span};
use luif_generated::{json, lexicomb};

const CORRUPTIONS: usize = 1000;

fn json_value(random: &mut Rng, depth: usize) -> String {
    let mut several =
        |item: &dyn Fn(&mut Rng) -> String| Vec::from_iter((0..random.usize(0..6)).map(|_| item(random))).join(", ");
    match if depth == 0 { 0 } else { depth.min(2) } {
        0 => ["1", "-2.5", "\"text\"", "\"more text\"", "true", "false", "null"][random.usize(..7)].to_owned(),
        _ if depth % 2 == 1 => format!("[{}]", several(&|random| inner_value(random, depth))),
        _ => {
            format!("{{{}}}", several(&|random| format!("\n\"key{}\": {}", random.u8(..), inner_value(random, depth))))
        }
    }
}

fn inner_value(random: &mut Rng, depth: usize) -> String {
    let depth = if random.bool() { random.usize(..depth) } else { 0 };
    json_value(random, depth)
}

/// Deletes, inserts or replaces one token, each as often; a new token is one of the documents' own.
/// Changes that leave a document valid do not count. Returns the percentages that are repaired,
/// with at most four tokens changed for each error, and that are reported as exactly one error.
fn measure(
    documents: &[String],
    tokens: fn(&str) -> Vec<Span>,
    parse: for<'input> fn(&'input str) -> Recovered<Tree<'input>>,
) -> [f64; 2] {
    let mut random = Rng::with_seed(1);
    let spans: Vec<Vec<Span>> = documents.iter().map(|document| tokens(document)).collect();
    let all: Vec<(&str, Span)> = documents
        .iter()
        .zip(&spans)
        .flat_map(|(text, spans)| spans.iter().map(|&span| (text.as_str(), span)))
        .collect();
    let (mut tried, mut repaired, mut single) = (0, 0, 0);
    while tried < CORRUPTIONS {
        let [(text, span), (other, new)] = [(); 2].map(|()| all[random.usize(..all.len())]);
        let (new, end) = [("", span.end()), (&other[new.range()], span.start()), (&other[new.range()], span.end())]
            [random.usize(..3)];
        let input = format!("{} {new} {}", &text[..span.start()], &text[end..]);
        let Recovered { tree, errors, .. } = parse(&input);
        assert_eq!(tree.unwrap().to_text(), input);
        let size = |edit: &Edit| if let Edit::Delete { text, .. } = edit { tokens(text).len() } else { 1 };
        if !errors.is_empty() {
            tried += 1;
            repaired += usize::from(
                errors.iter().all(|error| (1..=4).contains(&error.repair().iter().map(size).sum::<usize>())),
            );
            single += usize::from(errors.len() == 1);
        }
    }
    [repaired, single].map(|count| 100.0 * count as f64 / CORRUPTIONS as f64)
}

fn check(language: &str, [repaired, single]: [f64; 2]) {
    println!("{language}: {repaired}% repaired, {single}% as exactly one error");
    assert!(repaired >= 98.0 && single >= 90.0, "{repaired}% repaired, {single}% as exactly one error");
}

#[test]
fn json_documents() {
    let mut random = Rng::with_seed(1);
    let documents: Vec<String> = (0..200).map(|number| json_value(&mut random, 5 + number % 2)).collect();
    let tokens = |text: &str| json::tokens(text).flatten().map(|(_, token)| token.span()).collect();
    check("JSON", measure(&documents, tokens, |input| json::parse_lossless(input, &Options::new())));
}

#[test]
fn lexicomb_scripts() {
    let folder = std::fs::read_dir(luif_tests::repository_path("languages/lexicomb/example/lexicon")).unwrap();
    let mut scripts: Vec<String> = folder.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    scripts.sort();
    let tokens = |text: &str| {
        lexicomb::tokens(text)
            .flatten()
            .filter(|(_, token)| !token.trim().is_empty())
            .map(|(_, token)| token.span())
            .collect()
    };
    check("Lexicomb", measure(&scripts, tokens, |input| lexicomb::parse_script_lossless(input, &Options::new())));
}
