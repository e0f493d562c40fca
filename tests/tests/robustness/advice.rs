//! Each warning of `luif check` comes where it should and nowhere else, and its cure ends it.

use luif_gen::{Diagnostic, Grammar, Notation, Options, Severity, Source};

use crate::load;

const NAMES: &str = "\nName ~ [a-z]+, keywords = reserved\n:discard ~ ' '+";

fn warnings_of(grammar: &Grammar) -> Vec<String> {
    let report = grammar.analyze();
    let words = |it: &Diagnostic| [it.message(), &it.notes().join("\n"), &it.help().join("\n")].join("\n");
    report.diagnostics().iter().filter(|it| it.severity() == Severity::Warning).map(words).collect()
}

#[track_caller]
fn assert_sound(grammar: &str) {
    assert_eq!(warnings_of(&load(grammar)), [""; 0], "{grammar}");
}

/// Checks that `grammar` has one warning, with all the `words`, and none after any of the `cures`.
/// Each of those is a piece of its text, and what to write instead.
#[track_caller]
fn assert_cured(grammar: &str, words: &[&str], cures: &[(&str, &str)]) {
    let warnings = warnings_of(&load(grammar));
    assert!(warnings.len() == 1 && words.iter().all(|it| warnings[0].contains(it)), "{grammar}\n{warnings:#?}");
    for (piece, replacement) in cures {
        assert!(grammar.contains(piece), "{piece}");
        assert_sound(&grammar.replacen(piece, replacement, 1));
    }
}

const SECOND_EDITION: (&str, &str) = ("", ":edition 2\n");

#[test]
fn skipped_text_that_swallows_a_token() {
    for edition in [":edition 1\n", ":edition 2\n"] {
        assert_cured(
            &format!("{edition}P ::= Line+ %% '\\n'  Line ::= Word '=' Word  Word ~ [a-z]+  :discard ~ [ \\n]+"),
            &["can swallow the token `\\n`", "the input is rejected", "take '\\n' out"],
            &[("[ \\n]+", "[ ]+")],
        );
    }
    assert_cured(
        "P ::= (Word '\\n')+  Word ~ [a-z]+  :discard ~ ' '+ | '#' [^\\n]* '\\n'",
        &[r#"in "a #\n""#, "before the line break"],
        &[("[^\\n]* '\\n'", "[^\\n]*")],
    );
    assert_cured(
        &format!(":edition 2\nE ::= Name || E '//' E{NAMES} | '//' [^\\n]*"),
        &[r#"in "a // a", "// a" is skipped, and is missing from the tree"#, "start differently"],
        &[("| '//'", "| '#'")],
    );
}

#[test]
fn a_comment_may_start_with_a_sign_and_skipped_text_may_tie() {
    assert_sound(&format!(":edition 2\nE ::= Name || '-' E || E '-' E | E '/' E{NAMES} | ('--' | '//') [^\\n]*"));
    assert_sound("P ::= (Word '\\n')+  Word ~ [a-z]+  :discard ~ [ \\n] | '\\\\\\n'");
    assert_sound("P ::= (Doc | 'x')*  Doc ~ '///' [^\\n]*  :discard ~ ' '+ | '//' [^\\n]*");
}

#[test]
fn text_that_is_skipped_inside_a_string() {
    let strings = r#":edition 2
        E ::= Name | Str
        Str ::= '"' (Text | Hole)* '"'
        Hole ::= '${' E '}'
        Text ~ [^"$]+  Name ~ [a-z]+
        :discard ~ ' '+ | '#' [^\n]*"#;
    let adverb = (r#"* '"'"#, r#"* '"', skip = none"#);
    // Text takes every run of spaces, so without the comments nothing is lost.
    let cures = [adverb, (r" | '#' [^\n]*", "")];
    assert_cured(strings, &["inside `Str`, which looks like a string", r##"in "\"#\"""##, "`, skip = none`"], &cures);
    assert_cured(r#"S ::= '"' Letter* '"'  Letter ~ [^"]  :discard ~ ' '+"#, &["is missing from the tree"], &[adverb]);
    assert_sound(&format!(r#"Bound ::= "'" Name ':' "'" Name{NAMES}"#));

    let ebnf = |text: &str| {
        let source = Source::new("test.ebnf", text, Notation::Ebnf);
        warnings_of(&Grammar::load(source, &Options::new().tokens("WORD").skip(" +")).unwrap())
    };
    assert!(ebnf("Str ::= '`' WORD '`'\nWORD ::= [a-z]+")[0].contains("`/* ws: explicit */`"));
    assert_eq!(ebnf("Str ::= '`' WORD '`' /* ws: explicit */\nWORD ::= [a-z]+"), [""; 0]);
}

#[test]
fn layout_that_can_never_come() {
    assert_cured(
        ":layout ~ python\nP ::= S*  S ::= Name NEWLINE | '{' S* '}' NEWLINE  Name ~ [a-z]+",
        &["`NEWLINE` can never come inside these brackets", r#""{ a\n}\n" is rejected"#],
        &[("python", "ocean"), ("'{' S* '}'", "'{' Name* % ';' '}'")],
    );
    assert_cured(
        ":layout ~ python\nP ::= (Name '=' '[' NEWLINE? Name ']' NEWLINE)*  Name ~ [a-z]+",
        &["is read without it"],
        &[("NEWLINE? ", "")],
    );
    assert_cured(
        ":layout ~ python\nP ::= Line NEWLINE Line  Line ::= Name NEWLINE  Name ~ [a-z]+",
        &["`NEWLINE` can never come here", "remove this"],
        &[("Line NEWLINE", "Line")],
    );
    assert_cured(
        ":layout ~ python\nP ::= Name NEWLINE INDENT Name UNDENT  Name ~ [a-z]+",
        &["`UNDENT` can never come here"],
        &[("Name UNDENT", "Name NEWLINE UNDENT")],
    );
    assert_sound(":layout ~ python\nP ::= (Name NEWLINE+ (INDENT P UNDENT)?)+  Name ~ [a-z]+");
}

#[test]
fn what_only_the_first_edition_rejects() {
    let cases = [
        (format!("S ::= 'match' Name | '-'? Name '!'  :soft ~ 'match'{NAMES}"), r#"rejects "match !""#),
        (
            format!("E ::= Name || E '**' E, assoc = right || '-' E{NAMES}"),
            r#"the precedence of `E` rejects "a ** - a""#,
        ),
        (format!("E ::= Name || E '[' E ']' || E '+' E{NAMES}"), r#"rejects "a [ a + a ]""#),
        (
            format!("S ::= 'match' Name | Name '=' Name  :soft ~ 'match'{NAMES}"),
            r#"soft keyword `match` rejects "match = a""#,
        ),
        (
            "E ::= Int | Float | Int '..' Int  Int ~ [0-9]+  Float ~ Int '.' [0-9]*".to_owned(),
            r#"Float rejects "1..1""#,
        ),
        (
            format!(
                "S ::= T Name | '(' E ')'  T ::= Name ('<' T '>')?
                E ::= Name | '(' T ')' || E '>>' E || E '<' E | '(' E '!' ')', assoc = group{NAMES}"
            ),
            r#"the longer token `>>` rejects "( ( a < a < a >> ) )""#,
        ),
    ];
    for (grammar, message) in cases {
        let warnings = warnings_of(&load(&grammar));
        assert!(warnings.iter().any(|it| it.contains(message) && it.contains("`:edition 2`")), "{warnings:#?}");
        let warnings = warnings_of(&load(&format!(":edition 2\n{grammar}")));
        assert!(warnings.iter().all(|it| !it.contains("rejects")), "{warnings:#?}");
    }
    let grammar = ":start ::= S | E  S ::= 'x'  E ::= 'n' || E '^' E || '-' E";
    assert_cured(grammar, &["the start rule is `E`"], &[SECOND_EDITION]);
    // Where the longer token does not fit, it does not compete.
    assert_sound(&format!("S ::= T ';' | '!' Name '>>' Name  T ::= Name ('<' T '>')?{NAMES}"));
}

#[test]
fn a_rejection_says_when_the_second_edition_accepts() {
    let grammar = load(&format!(":start ::= S | E\nS ::= 'go' E\nE ::= Name || E '**' E || '-' E{NAMES}"));
    let explained = |start: &str, input: &str| {
        let error = grammar.parser_from(start).unwrap().parse(input).unwrap_err();
        grammar.explain("input", input, &error).to_string()
    };
    let help = "edition 2 accepts this input; start the grammar with `:edition 2`";
    assert!(explained("E", "a ** -b").contains(help) && explained("S", "go a ** -b").contains(help));
    assert!(!explained("S", "a ** -b").contains("edition") && !explained("E", "a ** -b b").contains("edition"));
}

#[test]
fn each_kind_of_ambiguity_has_a_cure() {
    assert_cured(
        &format!("E ::= Name | E '*' E | E '+' E{NAMES}"),
        &["give `E` levels", "likewise"],
        &[("| E '*' E |", "|| E '*' E ||")],
    );
    assert_cured("S ::= S S | 'a'", &["`Item+`"], &[("S S | 'a'", "'a' || S S"), ("S S | 'a'", "'a'+")]);
    assert_cured(
        &format!("E ::= Name | Sum  Sum ::= E '+' E{NAMES}"),
        &["give `E` levels", "`:edition 2`"],
        &[("E ::= Name |", ":edition 2\nE ::= Name ||")],
    );
    assert_cured(
        &format!("E ::= Name || Sum  Sum ::= E '+' E{NAMES}"),
        &["settle this in edition 2"],
        &[SECOND_EDITION],
    );
    assert_cured(
        &format!("E ::= Name || E '+' E, assoc = group{NAMES}"),
        &["no `assoc = group`"],
        &[(", assoc = group", "")],
    );
    assert_cured(
        &format!("S ::= Name | 'if' Name S | 'if' Name S 'else' S{NAMES}"),
        &["dangling", "closing token", "put `||` before", "`:edition 2`"],
        &[
            ("S | 'if' Name S 'else' S", "S 'end' | 'if' Name S 'else' S 'end'"),
            ("S ::= Name |", ":edition 2\nS ::= Name ||"),
        ],
    );
    assert_cured(
        &format!(":edition 2\nS ::= Name | If  If ::= 'if' Name S ('else' S)?{NAMES}"),
        &["dangling", "alternatives of `S`"],
        &[("Name | If", "Name || If"), (")?", ")? 'end'")],
    );
    assert_cured(
        &format!("Table ::= Name | Join  Join ::= '(' Join ')' | Table ',' Table | Table '*' Table{NAMES}"),
        &["`Join` can nest at either end"],
        &[("Table ',' Table | Table '*' Table", "Table ',' Name | Table '*' Name")],
    );
    assert_cured("S ::= A* B*  A ::= 'x'  B ::= 'x'", &["put a token between"], &[("A* B*", "A* ';' B*")]);
    assert_cured("S ::= A | B  A ::= 'x'  B ::= A", &["remove one"], &[("A | B", "B")]);
    assert_cured(
        "S ::= Decimal | Hex  Decimal ~ [0-9]+  Hex ~ [0-9a-f]+",
        &[r#"(S Decimal:"1")"#, "`priority`"],
        &[("[0-9]+", "[0-9]+, priority = 1")],
    );
}

#[test]
fn every_kind_of_ambiguity_is_listed_by_where_its_trees_differ() {
    let grammar = format!(
        "Unit ::= 'void' Name '{{' Item* '}}'
        Item ::= Declaration | Value ';'
        Declaration ::= Type Declarator ';'
        Declarator ::= Name | '*' Declarator | '(' Declarator ')'
        Type ::= Name | Class | Interface  Class ::= 'ref' Name  Interface ::= Class
        Value ::= Product  Product ::= Cast | Product '*' Cast
        Cast ::= Call | '(' Type ')' Cast
        Call ::= Name | Constant | '(' Value ')' | Call '(' Value? ')'
        Constant ::= Name{NAMES}"
    );
    let warnings = warnings_of(&load(&grammar));
    let about = |rule: &str| {
        let found = warnings.iter().find(|it| it.contains(&format!("ambiguous in `{rule}`")));
        found.unwrap_or_else(|| panic!("{rule}: {warnings:#?}"))
    };
    assert!(about("Item").contains(r#""a ( a ) ;""#) && about("Item").contains(r#""a * a ;""#), "{warnings:#?}");
    assert!(about("Type").contains(r#"another is    (Type (Interface (Class "ref a")))"#), "{warnings:#?}");
    assert!(about("Cast").contains(r#""( a ) ( a )""#) && about("Call").contains("Constant"), "{warnings:#?}");
    assert!(warnings.iter().all(|it| !it.contains("(Unit")), "{warnings:#?}");
}

#[test]
fn losing_readings_are_not_ambiguity() {
    assert_sound(":edition 2\nS ::= ('+' | '++')* | 'do' | Name  Name ~ [a-z]+");
}

#[test]
fn adjacent_tokens_tie_with_loose_ones() {
    let grammar = format!("P ::= Item*  Item ::= Name '(' ')', skip = none | Name | '(' ')'{NAMES}");
    let warnings = warnings_of(&load(&grammar));
    assert!(warnings.iter().any(|it| it.contains(r#""a()" has more than one tree"#)), "{warnings:#?}");
    assert_cured(
        "S ::= Name 'x', skip = none  Name ~ [a-z]+  :discard ~ ' '",
        &["`x` can never win", "let white space be skipped"],
        &[(", skip = none", "")],
    );
}

#[test]
fn a_token_loses_only_to_one_that_always_competes() {
    let grammar = "S ::= Name | Yes '!'  Name ~ [a-z]+, priority = 1  Yes ~ 'yes'";
    let cures = [
        (", priority = 1", ""),
        ("'yes'", "'yes', priority = 2"),
        ("priority = 1", "priority = 1, boundary = [!]"),
        ("priority = 1", "priority = 1, guard = is_declared"),
    ];
    for edition in [":edition 1\n", ":edition 2\n"] {
        assert_cured(&format!("{edition}{grammar}"), &["can never win"], &cures);
    }
}

#[test]
fn guards_and_markers_are_not_ambiguity() {
    let grammar = "S ::= Open (Type | Variable)  Open ~ '', taken = open
        Type ~ [a-z]+, guard = is_type  Variable ~ [a-z]+";
    assert_cured(grammar, &["Type and Variable match the same text"], &[("is_type", "is_type, priority = 1")]);
    let report = load(&format!("{grammar}, guard = is_variable")).analyze().to_string();
    assert!(report.starts_with("note: proved unambiguous") && report.contains("no `guard` was run"), "{report}");
}

#[test]
fn a_keyword_runs_on_only_where_no_name_fits_in_its_place() {
    for edition in [":edition 1\n", ":edition 2\n"] {
        assert_cured(
            &format!("{edition}S ::= [0-9] 'or' Name  Name ~ [a-z]+  :discard ~ ' '"),
            &["`or` can run into a following word"],
            &[("[a-z]+", "[a-z]+, keywords = reserved"), ("[a-z]+", "[a-z]+, keywords = soft")],
        );
        assert_sound(&format!("{edition}S ::= 'go' Place | Place '!'  Place ~ [a-z]+  :discard ~ ' '"));
    }
}
