//! The text of each error and warning. Review a change with `cargo insta review`.

use luif_gen::{Notation, Options, Report};

use crate::load;

/// What is said of a grammar, from reading it to generating its module.
fn report(notation: Notation, text: &str, options: &Options) -> Report {
    let report = load(notation, text, options)
        .map_or_else(|report| report, |grammar| grammar.generate().err().unwrap_or_else(|| grammar.warnings().clone()));
    assert!(!report.diagnostics().is_empty(), "nothing is said of {text:?}");
    report
}

fn assert_reports(name: &str, reports: impl IntoIterator<Item = Report>) {
    let texts: Vec<String> = reports.into_iter().map(|report| report.to_string()).collect();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, texts.join("\n\n========\n\n"));
    });
}

fn luif(grammars: &[&str]) -> Vec<Report> {
    grammars.iter().map(|text| report(Notation::Luif, text, &Options::new())).collect()
}

fn ebnf(grammars: &[&str]) -> Vec<Report> {
    grammars.iter().map(|text| report(Notation::Ebnf, text, &Options::new())).collect()
}

#[test]
fn luif_syntax() {
    let reports = luif(&[
        "",
        "A = 'a'",
        "A ::= 'a' { 'b' }\nB ::= . 'b'\nC ::= 'c' // comment\nD ::= 'd' % ','\nE ::= 'e', 'f'",
        "A ::= ('a' | 'b'\nB ::= ('a' || 'b')\nC ::= 'c'+?\nD ::= 'd' ** 3..2\nE ::= 'e' ** x\nF ::= 'f'+ %\nG ::= 'g'",
        "A ::= 'a' --[[ never closed",
        ":discrad ~ ' '\n:start ::= A B\n:discard ~ ' ', priority = 1\n:soft ~ A\n:state -> A\n:state -> B\nA ::= 'a'",
        "A\0 \0:\0:\0=\0",
    ]);
    assert_reports("luif_syntax", reports);
}

#[test]
fn luif_literals_and_classes() {
    let reports = luif(&[
        "A ::= 'a\nB ::= '\\'\nC ::= '\\xE9'\nD ::= '\\256'\nE ::= '\\x1'\nF ::= '\\u12'\nG ::= '\\u{D800}'",
        r"A ::= '\d'",
        "A ~ [a-\nB ~ [z-a]\nC ~ [a-%d]\nD ~ [%q]\nE ~ [\\p{Nonsense}]",
        "A ~ r\"(a\"\nB ~ r\"a*?\"\nC ~ r\"\\ba\"\nD ~ r\"a",
        "A ::= [Nmae] Name\nName ~ [a-z]+",
    ]);
    assert_reports("luif_literals_and_classes", reports);
}

#[test]
fn luif_adverbs() {
    let reports = luif(&[
        "A ::= 'a', asoc = left\nB ::= 'b', assoc = up\nC ::= 'c', name = X, name = Y\nD ~ 'd', display = D\nE ~ 'e', boundary = ",
        "A ::= B ('a', assoc = left), priority = 1 || 'b', boundary = [b]\nB ~ x:'b', name = C || 'c'\n:reserved ~ 'if'",
        "A ::= B\nB ~ '(' B? ')', keywords = soft",
    ]);
    assert_reports("luif_adverbs", reports);
}

#[test]
fn luif_checks() {
    let reports = luif(&[
        "Sum ::= Nubmer '+' Nubmer | true | Number-Zero | Other\nNumber ~ [0-9]+\nS_true ~ 'true'",
        "A ::= B C\nB ~ A\nC ::= 'c' | A - 'a'\nC ~ 'd'",
        "A ::= B | C | D* | 'a'+ % D | ''\nB ::= 'b' B\nC ~ 'c'*\nD ::= 'd'?\nUnused ::= 'u'",
        "E ::= E '+' E || 'n'",
        "A ::= B | C\nB ~ Nested - 'b'\nNested ~ '(' Nested? ')'\nC ~ 'c' - [a-z]",
        "A ::= 'a' | B\nB ~ 'a', keywords = reserved",
    ]);
    assert_reports("luif_checks", reports);
}

#[test]
fn luif_warnings() {
    let reports =
        luif(&["A ::= A | B | 'a'\nC ::= 'c'\nB ::= 'b' | D\nD ::= B 'd'?", "E ::= 'n' | '(' E ')' || E '+' E"]);
    assert_reports("luif_warnings", reports);
}

#[test]
fn token_adverbs() {
    let reports = luif(&[
        "A ~ 'a', closed_by = [a]\nB ~ 'b', closed_by = 'b'i\nC ::= 'c', skip = all\nD ~ 'd', followed_by",
        "S ::= 's', shortest, guard = f | ('t', skip = none)\nS ::= T\nT ~ 't', skip = none",
        "S ::= A B C\nA ~ x:'a' x:'b' (y:'c'), closed_by = z\nB ~ 'b' x:'='*, closed_by = x\nC ~ A",
        "S ::= A B C\nA ~ 'a', boundary = 'b'*\nB ~ 'b', followed_by = Gone S\nC ~ '', taken = f, shortest",
        "S ::= A\nA ~ 'a', followed_by = Nested\nNested ~ '(' Nested? ')'",
    ]);
    assert_reports("token_adverbs", reports);
}

#[test]
fn editions() {
    let mut reports = luif(&[
        ":edition 3\n:edition two\n:edition 2\n:edition 2\nS ::= 's'",
        "E ::= A? || E '<' E, assoc = none\nA ::= 'a'*",
        ":edition 2\nE ::= 'n' || E '+' E, assoc = left | Power\nPower ::= E '^' E, assoc = right",
        ":edition 2\nE ::= 'n' | Binary | Power\nBinary ::= E '*' E || E '+' E\nPower ::= E '^' E, assoc = right",
        ":edition 2\nS ::= A* | A+ % A\nA ::= 'a'?",
    ]);
    for (text, edition) in [(":edition 1\nS ::= 's'", 2), ("S ::= 's'", 2018)] {
        reports.push(report(Notation::Luif, text, &Options::new().edition(edition)));
    }
    assert_reports("editions", reports);
}

#[test]
fn templates() {
    let reports = luif(&[
        "S ::= T('a' 'b')\nR ::= T(('a'))\nT(X) ::= X\nU(X, X) ::= X",
        "S ::= T T(A, A) A(A, A) T(Gone) U\nT(X) ::= X\nU ::= 'u'\nU(X) ::= X\nA ::= 'a'",
        "S ::= Deep('a')\nDeep(X) ::= X | Deep(Wrap(X))\nWrap(X) ::= '(' X ')'",
        "S ::= Many(A) Many(B)\nMany(X) ::= X*\nA ::= 'a'\nB ::= 'b'?\nIdle(X) ::= X",
        "S ::= Many(A)\nMany(X) -> Vec<X> ::= X*\nA ::= 'a'",
    ]);
    assert_reports("templates", reports);
}

#[test]
fn slips() {
    let mut reports = luif(&[
        ":edition 2\nS ::= [a-z--aeiou] | [a-z&&b-d] | [%a~~x]",
        ":edition 2\nS ::= '\\\"' | \"a\\'\"",
        ":edition 2\nS ::= 'if' N [ 'else' N ] | N '(' [ N ] ')'\nN ~ [a-z]",
        "S ~ r\"[^\\\"]\"",
    ]);
    reports.extend(ebnf(&["/* luif: edition = 2 */ s ::= [a-z--aeiou]"]));
    assert_reports("slips", reports);
}

#[test]
fn luif_code() {
    let reports = luif(&[
        "A -> ::= 'a'\nB -> u8 ::= 'b', action = 1\nC -> u8 ::= 'c', action = |c| c\nD -> u8 ::= 'd', action = || { (",
        "A ::= 'a', action = function () return 1",
        "A ::= 'a', action = function () end | 'b', completed = note | ('c', action = f)",
        "A ::= B, action = f\nB -> u8 ::= 'b', action = || { let }\nB -> u16 ::= 'c', action = f",
        "A -> u8 ::= B B | B '+' B, action = |b| { b } | B, action = |state, b| { b }\nB -> u8 ~ 'b', action = f | 'c', action = g",
        "A ::= x:B x:B, name = Same | B, name = Same\nB ~ 'b'",
    ]);
    assert_reports("luif_code", reports);
}

#[test]
fn ebnf_syntax() {
    let reports = ebnf(&[
        "a ::= #00B7 | [#00C0-#00D6]",
        "a ::= 'a\nb ::= [a\nc ::= []\nd ::= #xD800\ne ::= #x110000\nf ::= [z-a]\ng ::= 'g'+*\nh ::= ('h'\ni ::= 'i' |\nj ::= b^",
        "a ::= 'a' /* never closed",
        "/* luif: label = x */\na ::= 'a' /* luif: lable = x */\nb ::= 'b' /* luif: name = B C */\nc ::= 'c' /* luif: skip */",
        "element ::= content comment\ncomment ::= 'c'",
    ]);
    assert_reports("ebnf_syntax", reports);
}

#[test]
fn ebnf_of_other_dialects() {
    let reports = ebnf(&[
        "a ::= b / c",
        "a ::= b & c",
        "a ::= b ** ','",
        "a ::= b ++ ','",
        "a ::= b || c",
        "a ::= B\n<?TOKENS?>\nB ::= 'b'\nB << 'c'",
        "a ::= B\n<?TOKENS?>\nB ::= 'b'\n'c' >> B",
        "a ::= B\n<?TOKENS?>\nB ::= 'b'\nB \\\\ 'c'",
        "a ::= B\n<?TOKENS?>\nB ::= 'b'\n[a-z] == [A-Z]",
        "a ::= B\n<?TOKENS?>\nB? ::= 'b'",
        "a ::= B\n<?TOKENS?>\nC ::= 'c'\nB? ::= 'b'",
        "a ::= 'a'\n<?ENCORE?>",
        "@prefix a\na ::= 'a'",
        "a = 'a'",
        "a := 'a'",
        "a ~ 'a'",
        "a ::= 'a', 'b'",
        "a ::= 'a';",
        "a ::= { 'a' }",
    ]);
    assert_reports("ebnf_of_other_dialects", reports);
}

#[test]
fn ebnf_with_undeclared_tokens() {
    let reports = ebnf(&[
        "list ::= NAME (',' NAME)*\nNAME ::= [a-z]+",
        "loop ::= 'while' name\nname ::= [a-z]+",
        "list ::= NAME+\n@terminals\nNAME ::= [a-z]+",
    ]);
    assert_reports("ebnf_with_undeclared_tokens", reports);
}

#[test]
fn options_and_limits() {
    let deep_token: String = (0..9).map(|level| format!("T{level} ~ 'a' T{}+\n", level + 1)).collect();
    let everything: String = (0..20).map(|rule| format!("|R{rule}")).collect();
    let knot: String = (0..20)
        .map(|rule| {
            format!(
                "R{rule} ::= 'a'{everything}
"
            )
        })
        .collect();
    let cases = [
        ("List ::= 'a'", Options::new().start("Lsit").tokens("(").skip("a*?")),
        ("List ::= 'a'", Options::new().tokens("L").ignore_case("b")),
        ("A ::= ((('a')))", Options::new().max_nesting(2)),
        (&format!("A ::= T0\n{deep_token}T9 ~ 'a'"), Options::new().max_nesting(2)),
        ("A ::= 'a' ** 11", Options::new().max_repetition(10)),
        ("A ::= B\nB ~ [ab]* 'a' [ab] ** 20", Options::new().max_automaton(100_000)),
        (&knot, Options::new()),
    ];
    assert_reports("options_and_limits", cases.map(|(text, options)| report(Notation::Luif, text, &options)));
}

#[test]
fn rejected_inputs() {
    let grammar = load(Notation::Ebnf, "sum ::= [0-9] ('+' [0-9] | #xA)*", &Options::new()).unwrap();
    let explain =
        |input: &str| grammar.explain("input.txt", input, &grammar.parser().unwrap().recognize(input).unwrap_err());
    let long_line = "1".to_owned() + &"+1".repeat(500) + "名" + &"+1".repeat(500);
    let inputs = ["1\n+2\n+x", "1+", "", "1 + 2", "1\0+\x002\0", "1\x1b[31m", &long_line];
    assert_reports("rejected_inputs", inputs.map(explain));
}

#[test]
fn a_diagnostic_has_its_place_as_data() {
    let report = report(Notation::Luif, "A ::= 'é'\r\n  | Mising\nMissing ~ 'm'", &Options::new());
    let error = &report.diagnostics()[0];
    let position = report.position(error).unwrap();
    assert_eq!((error.severity(), error.message()), (luif_gen::Severity::Error, "`Mising` is not defined"));
    assert_eq!(error.help(), ["did you mean `Missing`?"]);
    assert_eq!((position.file, position.range, position.location.to_string().as_str()), ("test.luif", 16..22, "2:5"));
}
