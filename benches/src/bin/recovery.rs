//! Measures how well recovery does on real files with a few wrong tokens in a row.
//!
//! A corruption deletes, inserts or replaces one to five tokens, each as often, at a token that is picked from
//! the whole corpus. New tokens are picked from it too, one by one. It counts if the result is invalid.

use std::collections::HashSet;
use std::error::Error;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use luif::syntax::{Node, Tree};
use luif_benches::harness::Table;
use luif_gen::{Grammar, Notation, Options, Source};

const USAGE: &str = "usage: recovery GRAMMARS CORPUS [SEED] [--show]
GRAMMARS holds java.luif, c11.luif and python.luif, and CORPUS the folders java, c and python.
--show prints each corruption that does not give one error with all other items kept.";
const CORRUPTIONS: usize = 1000;
const MOST_TOKENS: usize = 5;

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Language {
    name: &'static str,
    grammar: &'static str,
    folder: &'static str,
    /// The rules of top-level items.
    items: &'static [&'static str],
    /// The rules of their members, where a file is mostly one item.
    members: &'static [&'static str],
}

const LANGUAGES: [Language; 3] = [
    Language {
        name: "Java",
        grammar: "java.luif",
        folder: "java",
        items: &["PackageDeclaration", "ImportDeclaration", "TopLevelClassOrInterfaceDeclaration", "ModuleDeclaration"],
        members: &["ClassBodyDeclaration", "InterfaceMemberDeclaration"],
    },
    Language { name: "C", grammar: "c11.luif", folder: "c", items: &["external-declaration"], members: &[] },
    Language { name: "Python", grammar: "python.luif", folder: "python", items: &["stmt"], members: &[] },
];

struct File {
    text: String,
    tokens: Vec<Range<usize>>,
    items: Vec<Range<usize>>,
    members: Vec<Range<usize>>,
}

/// A part of a file, and what stands in its place.
struct Corruption {
    removed: Range<usize>,
    added: String,
}

/// The SplitMix64 generator, which no dependency update can change.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// A file and one of its tokens, each token as likely as any other.
    fn token<'files>(&mut self, files: &'files [File]) -> (&'files File, usize) {
        let mut place = self.below(files.iter().map(|file| file.tokens.len()).sum());
        for file in files {
            if place < file.tokens.len() {
                return (file, place);
            }
            place -= file.tokens.len();
        }
        unreachable!("the place is below the total")
    }

    fn corruption<'files>(&mut self, files: &'files [File]) -> (&'files File, Corruption) {
        let ((file, first), count) = (self.token(files), 1 + self.below(MOST_TOKENS));
        let (removes, adds) = [(true, false), (false, true), (true, true)][self.below(3)];
        let start = file.tokens[first].start;
        let mut end = if removes { file.tokens[(first + count).min(file.tokens.len()) - 1].end } else { start };
        // The line keeps its indentation, and new tokens do not run into old ones.
        end = file.text.len() - file.text[end..].trim_start_matches(' ').len();
        let is_after_blank = start == 0 || file.text[..start].ends_with(char::is_whitespace);
        let mut added = String::from(if is_after_blank { "" } else { " " });
        for _ in 0..if adds { count } else { 0 } {
            let (other, token) = self.token(files);
            added = added + &other.text[other.tokens[token].clone()] + " ";
        }
        (file, Corruption { removed: start..end, added })
    }
}

/// How many of the parts that corruptions did not touch are still parts, over the same text.
#[derive(Default)]
struct Share {
    kept: usize,
    all: usize,
}

impl Share {
    /// Says whether all are kept.
    fn count(&mut self, before: &[Range<usize>], after: &[Range<usize>], corruption: &Corruption) -> bool {
        let (Corruption { removed, added }, lost) = (corruption, self.all - self.kept);
        let after: HashSet<&Range<usize>> = after.iter().collect();
        let moved = |offset: usize| offset - removed.len() + added.len();
        for part in before {
            // Tokens that are put before a part may join it.
            if part.end <= removed.start || part.start > removed.end {
                let part = if part.end <= removed.start { part.clone() } else { moved(part.start)..moved(part.end) };
                self.all += 1;
                self.kept += usize::from(after.contains(&part));
            }
        }
        self.all - self.kept == lost
    }

    fn percentage(&self) -> String {
        if self.all == 0 { String::new() } else { format!("{:.2}%", 100.0 * self.kept as f64 / self.all as f64) }
    }
}

/// The spans of the outermost nodes of these rules.
fn outermost(tree: &Tree<'_>, rules: &[&str]) -> Vec<Range<usize>> {
    let (mut found, mut pending): (_, Vec<Node<'_>>) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = pending.pop().filter(|_| !rules.is_empty()) {
        if node.rule().is_some_and(|rule| rules.contains(&rule)) {
            found.push(node.span().range());
        } else {
            pending.extend(node.children());
        }
    }
    found
}

fn valid_files(language: &Language, grammar: &Grammar, corpus: &Path) -> Outcome<Vec<File>> {
    let folder = corpus.join(language.folder);
    let entries = fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    let (parser, mut files) = (grammar.parser()?, Vec::new());
    for path in paths {
        let Ok(text) = fs::read_to_string(path) else { continue };
        let Ok(tree) = parser.parse(&text) else { continue };
        let (items, members) = (outermost(&tree, language.items), outermost(&tree, language.members));
        let spans = grammar.tokens(&text).flatten().map(|(_, token)| token.span().range());
        let tokens: Vec<_> = spans.filter(|span| !span.is_empty()).collect();
        if !tokens.is_empty() {
            files.push(File { text, tokens, items, members });
        }
    }
    if files.is_empty() { Err(format!("{} holds no valid file", folder.display()).into()) } else { Ok(files) }
}

fn show(input: &str, corruption: &Corruption, original: &str, errors: &[luif::Error]) {
    let (start, end) = (corruption.removed.start, corruption.removed.start + corruption.added.len());
    let before = input[..start].rmatch_indices('\n').nth(1).map_or(0, |(place, _)| place + 1);
    let after = input[end..].match_indices('\n').nth(1).map_or(input.len(), |(place, _)| end + place);
    let (removed, location) = (&original[corruption.removed.clone()], luif::Location::of(input, start));
    println!("--- {location}\n{}«{removed}→{}»{}", &input[before..start], corruption.added, &input[end..after]);
    for error in errors.iter().take(3) {
        let place = error.repair().first().map_or(0, |edit| edit.span().start());
        let (place, help) = (luif::Location::of(input, place), error.help().unwrap_or_default());
        println!("    {}:{} of {}, at {place}: {help}", error.line(), error.column(), errors.len());
    }
}

fn measure(language: &Language, grammars: &Path, corpus: &Path, seed: u64, shows: bool) -> Outcome<[String; 6]> {
    let path = grammars.join(language.grammar);
    let text = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let grammar = Grammar::load(Source::new(language.grammar, text, Notation::Luif), &Options::new().edition(2))?;
    let (files, parser) = (valid_files(language, &grammar, corpus)?, grammar.parser()?);
    let (mut random, mut times) = (Random(seed), Vec::new());
    let [mut clean, mut single, mut items, mut members] = [(); 4].map(|()| Share::default());
    while times.len() < CORRUPTIONS {
        let (file, corruption) = random.corruption(&files);
        let mut input = file.text.clone();
        input.replace_range(corruption.removed.clone(), &corruption.added);
        let start = Instant::now();
        let recovered = parser.parse_recovering(&input);
        if recovered.errors.is_empty() {
            continue;
        }
        times.push(start.elapsed());
        let parts = |rules| recovered.tree.as_ref().map_or(Vec::new(), |tree| outermost(tree, rules));
        let keeps_items = items.count(&file.items, &parts(language.items), &corruption);
        members.count(&file.members, &parts(language.members), &corruption);
        let is_single = recovered.errors.len() == 1;
        for (share, counts) in [(&mut single, is_single), (&mut clean, is_single && keeps_items)] {
            (share.all, share.kept) = (share.all + 1, share.kept + usize::from(counts));
        }
        if shows && !(is_single && keeps_items) {
            show(&input, &corruption, &file.text, &recovered.errors);
        }
    }
    times.sort();
    let [median, longest] = [CORRUPTIONS / 2, CORRUPTIONS - 1].map(|place| Duration::as_secs_f64(&times[place]) * 1e3);
    let [clean, single, items, members] = [clean, single, items, members].map(|share| share.percentage());
    Ok([language.name.to_owned(), clean, single, items, members, format!("{median:.0} ms, {longest:.0} ms")])
}

fn run() -> Outcome<()> {
    let (flags, arguments): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|it| it == "--show");
    let (grammars, corpus, seed) = match arguments.as_slice() {
        [grammars, corpus] => (grammars, corpus, 1),
        [grammars, corpus, seed] => (grammars, corpus, seed.parse().map_err(|_| USAGE)?),
        _ => return Err(USAGE.into()),
    };
    let mut table = Table::new([
        "",
        "One error, all other items kept",
        "One error",
        "Items kept",
        "Members kept",
        "Median, longest",
    ]);
    for language in &LANGUAGES {
        let row = measure(language, Path::new(grammars), Path::new(corpus), seed, !flags.is_empty())?;
        table.push(row.each_ref().map(String::as_str));
    }
    print!("{table}");
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
