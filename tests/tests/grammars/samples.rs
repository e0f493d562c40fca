//! Samples of tokens that depend on their own text, or on what follows them.

use luif_gen::{Notation, Options};

use crate::load;

fn samples(text: &str, size: usize) -> Vec<String> {
    let grammar = load(Notation::Luif, text, &Options::new()).unwrap();
    grammar.samples(0, size).unwrap().take(40).map(Result::unwrap).collect()
}

#[test]
fn a_closing_repeats_its_opening() {
    let samples = samples("S ::= Quoted\nQuoted ~ '$' tag:[a-z] ** 8 '$', closed_by = '$' tag '$' | 'plain'", 40);
    let (plain, tagged): (Vec<_>, Vec<_>) = samples.iter().partition(|sample| *sample == "plain");
    assert!(!plain.is_empty() && !tagged.is_empty(), "{samples:?}");
    assert!(tagged.iter().all(|sample| sample.ends_with(&sample[..10])), "{samples:?}");
}

#[test]
fn gaps_keep_to_what_must_follow() {
    let samples = samples("S ::= (Call '(' ')') ** 40\nCall ~ [a-z], followed_by = '('\n:discard ~ ' '+", 300);
    assert!(samples.iter().all(|sample| sample.matches('(').count() == 40 && !sample.contains(" (")), "{samples:?}");
}

#[test]
fn a_marker_has_no_text() {
    assert!(samples("S ::= 'a' Mark 'b'\nMark ~ '', taken = mark", 10).iter().all(|sample| sample == "ab"));
}
