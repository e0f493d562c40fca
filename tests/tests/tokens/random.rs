//! Random tokens, on both engines, against the naive matcher.

use fastrand::Rng;
use luif_gen::Engine;

use crate::naive::{Pattern, Rule};
use crate::{Both, try_load};

/// What a pattern may hold.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Plain,
    /// Also exceptions and `shortest`.
    Narrowed,
    /// Also rules with lookahead.
    All,
}

fn word(random: &mut Rng, letters: &str, longest: usize) -> String {
    (0..random.usize(1..=longest)).map(|_| char::from(letters.as_bytes()[random.usize(..letters.len())])).collect()
}

fn pattern(random: &mut Rng, depth: u32, reach: Reach) -> Pattern {
    let part = |random: &mut Rng| Box::new(pattern(random, depth - 1, reach));
    match random.u32(
        ..if depth == 0 {
            4
        } else if reach == Reach::Plain {
            10
        } else {
            17
        },
    ) {
        0 | 1 => Pattern::Literal(word(random, "ab-", 2)),
        2 => Pattern::Any,
        3 => Pattern::Some(Box::new(Pattern::Any)),
        4..=6 => Pattern::Sequence(part(random), part(random)),
        7 => Pattern::Choice(part(random), part(random)),
        8 | 9 => Pattern::Some(part(random)),
        10..=12 => Pattern::Except(part(random), (0..3).map(|_| word(random, "ab-", 3)).collect()),
        13 | 14 => {
            let last = Pattern::Literal(word(random, "ab-", 2));
            let terminator = Pattern::Sequence(Box::new(pattern(random, depth / 2, Reach::Plain)), Box::new(last));
            Pattern::UpTo(part(random), Box::new(terminator))
        }
        _ => {
            let body = *part(random);
            let mut rule = rule(random, body, reach);
            // A boundary of one character is only for a whole token.
            rule.boundary = rule.boundary.map(|it| Pattern::Sequence(Box::new(it), Box::new(Pattern::Any)));
            Pattern::Rule(Box::new(rule))
        }
    }
}

fn rule(random: &mut Rng, body: Pattern, reach: Reach) -> Rule {
    let mut lookahead = || (reach == Reach::All && random.u32(..3) == 0).then(|| pattern(random, 1, Reach::Narrowed));
    Rule { body, followed_by: lookahead(), boundary: lookahead(), is_shortest: random.u32(..3) == 0 }
}

/// The tree of an input in which every character that starts no token is a token of its own.
fn expected(token: &Pattern, input: &str) -> String {
    let (mut tree, mut position) = ("(S".to_owned(), 0);
    while position < input.len() {
        let (name, end) = token.ends(input, position).last().map_or(("Miss", position + 1), |&end| ("Hit", end));
        tree += &format!(" ({name} {:?})", &input[position..end]);
        position = end;
    }
    tree + ")"
}

#[test]
fn tokens_match_as_the_naive_matcher_says() {
    let setting = |name: &str| std::env::var(name).ok().and_then(|value| value.parse::<u64>().ok());
    let (first, count) = (setting("LUIF_SEED").unwrap_or(0), 200 * setting("LUIF_SCALE").unwrap_or(1));
    let (mut loaded, mut hits) = (0, 0);
    for seed in first..first + count {
        let random = &mut Rng::with_seed(seed);
        let is_nested = seed % 4 == 0;
        let body = pattern(random, if is_nested { 2 } else { 3 }, Reach::All);
        let body = if is_nested { Pattern::Nest(Box::new(body)) } else { body };
        let token = Pattern::Rule(Box::new(rule(random, body, Reach::All)));
        let mut rules = Vec::new();
        let name = token.write(&mut rules);
        let grammar = format!(
            ":edition 2\nS ::= (Hit | Miss)*\nHit ::= {name}\nMiss ::= Any\nAny ~ [ab()-]\n{}, priority = 1",
            rules.join("\n")
        );
        if let Err(report) = try_load(&grammar, Engine::Earley) {
            assert!(report.to_string().contains("can never match"), "seed {seed}: {report}");
            continue;
        }
        let both = Both::new(&grammar);
        loaded += 1;
        for _ in 0..30 {
            let input = word(random, if is_nested { "ab-(())" } else { "ab-" }, 12);
            let tree = expected(&token, &input);
            hits += u64::from(tree.contains("Hit"));
            assert_eq!(both.read(&input), tree, "seed {seed}, on {input:?}:\n{grammar}");
        }
    }
    assert!(loaded > count / 2 && hits > count * 5, "{loaded} grammars and {hits} inputs with a match");
}
