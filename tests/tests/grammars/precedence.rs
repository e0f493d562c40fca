//! The precedence of edition 2.

use luif_gen::{Grammar, Notation, Options};

use crate::{load, on_both_engines, only_tree, tree};

fn whole(rules: &str) -> String {
    format!(":edition 2\n{rules}\nN ~ [a-z], keywords = reserved\n:discard ~ ' '+")
}

/// A tree with only its brackets and tokens, and none around a name.
fn bracketed(tree: &str) -> String {
    let bare =
        ('a'..='z').fold(tree.to_owned(), |tree, name| tree.replace(&format!("(E \"{name}\")"), &name.to_string()));
    bare.replace("(E ", "(").replace('"', "")
}

#[track_caller]
fn assert_trees(rules: &str, cases: &[(&str, &str)]) {
    for grammar in on_both_engines(Notation::Luif, &whole(rules)) {
        for &(input, expected) in cases {
            let found = only_tree(&grammar, input).map_or("rejected".to_owned(), |tree| bracketed(&tree));
            assert_eq!(found, expected, "on {input:?}");
        }
    }
}

#[track_caller]
fn assert_deterministic(grammar: &Grammar, text: &str) {
    let report = grammar.analyze().to_string();
    assert!(report.contains("no rule leaves the fast path"), "{text}\n{report}");
}

#[test]
fn loose_prefix_and_postfix_operators_stand_in_tight_operands() {
    assert_trees(
        "E ::= N || E '!' || E '**' E, assoc = right || '-' E || E '*' E || E '?' || E '+' E || 'not' E || E '=' E",
        &[
            ("a * -b + c", "((a * (- b)) + c)"),
            ("- a ** - b ! + c", "((- (a ** (- (b !)))) + c)"),
            ("a ** not b + c = d", "((a ** (not (b + c))) = d)"),
            ("a * b ? ** c", "(((a * b) ?) ** c)"),
            ("a ? ! ** not b ?", "(((a ?) !) ** (not (b ?)))"),
            ("- not a * b", "(- (not (a * b)))"),
        ],
    );
}

#[test]
fn atoms_are_tight_on_any_level() {
    assert_trees("E ::= E '*' E || E '+' E || '<' E '>' | N", &[("<a + b> * c", "((< (a + b) >) * c)")]);
}

#[test]
fn none_rejects_only_chains() {
    assert_trees(
        "E ::= N || E '<' E | E '>' E | E '!', assoc = none || '~' E",
        &[
            ("a < b > c", "rejected"),
            ("a < b !", "rejected"),
            ("a ! < b", "((a !) < b)"),
            ("a < ~ b < c", "(a < (~ (b < c)))"),
        ],
    );
}

#[test]
fn runs_are_flat_beside_other_operators() {
    assert_trees(
        "E ::= N || E '*' E || E ('+' E)+ | E '-' E || '~' E || (E ';')+ E | E '=' E, assoc = right",
        &[
            ("a + b * c + d", "(a + (b * c) + d)"),
            ("a + b + c - d + e + f", "(((a + b + c) - d) + e + f)"),
            ("a + ~ b + c", "(a + (~ (b + c)))"),
            ("a ; b ; c = d ; e ; f", "(a ; b ; (c = (d ; e ; f)))"),
        ],
    );
}

#[test]
fn what_dangles_goes_to_the_nearest_operator() {
    let cases = [
        ("if a then if b then c else d + e", "(if a then (if b then c else (d + e)))"),
        ("if a then x + if b then c else d else e", "(if a then (x + (if b then c else d)) else e)"),
    ];
    for rules in [
        "E ::= N || E '+' E || 'if' E 'then' E ('else' E)?",
        "E ::= N || E '+' E || 'if' E 'then' E | 'if' E 'then' E 'else' E",
        "E ::= N || E '+' E || 'if' E 'then' E ('elif' E 'then' E)* ('else' E)?",
    ] {
        assert_trees(rules, &cases);
        assert_deterministic(&load(Notation::Luif, &whole(rules), &Options::new()).unwrap(), rules);
    }
    // An `else` that cannot be left out does not dangle.
    assert_trees(
        "E ::= N | 'try' E 'else' E 'end' || 'if' E 'then' E ('else' E)?",
        &[("try if a then b else c end", "(try (if a then b) else c end)")],
    );
}

#[test]
fn operands_are_found_through_other_rules() {
    assert_trees(
        "E ::= N || Power || Sum || 'let' Binding
         Power ::= E '^' E, assoc = right
         Sum ::= E ('+' E)+ | E '-' E
         Binding ::= N '=' E",
        &[
            ("a ^ b ^ c", "((Power a ^ ((Power b ^ c))))"),
            ("a - b - c + d", "((Sum ((Sum ((Sum a - b)) - c)) + d))"),
            ("let x = a + b", "(let (Binding x = ((Sum a + b))))"),
        ],
    );
}

#[test]
fn an_operand_can_be_optional() {
    assert_trees(
        "E ::= N || E '+' E || E '..' E? || 'yield' E?",
        &[
            ("a + b ..", "((a + b) ..)"),
            ("a .. + b", "((a ..) + b)"),
            ("yield a .. b", "(yield (a .. b))"),
            ("yield + a", "((yield) + a)"),
        ],
    );
}

#[test]
fn an_application_leaves_a_sign_to_its_infix_operator() {
    assert_trees(
        "E ::= N || E E || '-' E | '!' E || E '-' E",
        &[("f - x", "(f - x)"), ("f x y - - z", "(((f x) y) - (- z))"), ("f ! x", "(f (! x))")],
    );
}

#[test]
fn a_further_rule_joins_the_loosest_level_unless_it_has_levels() {
    assert_trees(
        "E ::= N || E '*' E || E '+' E\nE ::= E '=' E, assoc = right\nE ::= E ':' E",
        &[("a + b + c = d : e * f", "(((a + b) + c) = (d : (e * f)))")],
    );
}

#[test]
fn other_ambiguity_goes_to_the_earliest_alternative() {
    for grammar in on_both_engines(Notation::Luif, &whole("E ::= N | Pair || E '+' E\nPair ::= N '+' N")) {
        assert_eq!(bracketed(&tree(&grammar, "a + b")), "((Pair a + b))");
    }
}

/// Levels of operators of every kind, each with signs of its own, and the same rule without levels.
fn random_table(random: &mut fastrand::Rng, level_count: usize, kinds: usize) -> (String, String) {
    let (mut levels, mut signs) = (vec!["E ::= N | '(' E ')'".to_owned()], 10..);
    let mut plain = levels.clone();
    for _ in 0..level_count {
        let mut operators = Vec::new();
        for _ in 0..random.usize(1..3) {
            let [sign, other] = [(); 2].map(|()| format!("'#{}'", signs.next().unwrap()));
            operators.push(match random.usize(..kinds) {
                0 => format!("{sign} E"),
                1 => format!("E {sign}"),
                2 => format!("E {sign} E {other} E"),
                3 => format!("E {sign} E {other}"),
                4..8 => format!("E {sign} E"),
                8 => format!("E ({sign} E)+"),
                9 => format!("E ({sign} E | {other} E)+"),
                _ => format!("{sign} E? {other} E"),
            });
        }
        plain.push(operators.join(" | "));
        levels.push(operators.join(" | ") + if random.bool() { ", assoc = right" } else { "" });
    }
    (whole(&levels.join("\n || ")), whole(&plain.join("\n | ")))
}

#[test]
fn levels_leave_one_tree_of_each_sentence_of_the_plain_rule() {
    for seed in 0..25 {
        let (text, plain) = random_table(&mut fastrand::Rng::with_seed(seed), 4, 11);
        let [grammar, plain] = [&text, &plain].map(|text| load(Notation::Luif, text, &Options::new()).unwrap());
        assert_deterministic(&grammar, &text);
        for sentence in plain.samples(seed, 50).unwrap().take(20).map(Result::unwrap) {
            assert!(only_tree(&grammar, &sentence).is_some(), "{sentence:?} is rejected by\n{text}");
        }
    }
}

#[test]
fn twenty_levels_stay_small() {
    let (text, _) = random_table(&mut fastrand::Rng::with_seed(1), 20, 8);
    let grammar = load(Notation::Luif, &text, &Options::new()).unwrap();
    assert_deterministic(&grammar, &text);
    let ir: serde_json::Value = serde_json::from_str(&grammar.ir()).unwrap();
    let count = ir["grammars"][0]["productions"].as_array().unwrap().len();
    assert!(count < 600, "{count} productions");
}
