//! INDENT, UNDENT and NEWLINE.

use luif::ErrorKind;
use luif_gen::{Grammar, Notation, Options, Source};
use luif_macros::luif;

use crate::{errors, load, on_both_engines, outcome};

const WORDS: &str = r#"
    Word ~ [a-z]+  Open ~ '('  Close ~ ')'  Text ~ '"' [^"]* '"'
    :discard ~ '#' [^\r\n]* | r"\\\r?\n" | Nested
    Nested ~ '<' ([^<>] | Nested)* '>'
"#;

fn tokens(rule: &str, input: &str) -> String {
    let grammar = load(&format!(":layout ~ {rule} {WORDS}"));
    let shown = grammar.tokens(input).map(|token| match token {
        Ok((name, token)) if token.is_empty() => name.to_owned(),
        Ok((_, token)) => token.to_string(),
        Err(error) => format!("<{}:{}>", error.line(), error.column()),
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn pythons_rule() {
    for (input, expected) in [
        ("", ""),
        ("\n  # only a comment\n", ""),
        ("a", "a NEWLINE"),
        ("a\n b\n  c\nd\n", "a NEWLINE INDENT b NEWLINE INDENT c NEWLINE UNDENT UNDENT d NEWLINE"),
        (" a\nb", "INDENT a NEWLINE UNDENT b NEWLINE"),
        ("a\n\n      # c\n b # d\n\n", "a NEWLINE INDENT b NEWLINE UNDENT"),
        ("a (\n b\nc )\n d", "a ( b c ) NEWLINE INDENT d NEWLINE UNDENT"),
        ("a \\\n   b\nc", "a b NEWLINE c NEWLINE"),
        ("a <x\n<y\n> > b \"\n\" c", "a b \"\n\" c NEWLINE"),
        ("a\n\tb\n        c\n    \td", "a NEWLINE INDENT b NEWLINE c NEWLINE d NEWLINE UNDENT"),
        ("\u{feff}a\r\n b\r c\r\n", "a NEWLINE INDENT b NEWLINE c NEWLINE UNDENT"),
        ("a\n    b\n  c\n  d\ne", "a NEWLINE INDENT b NEWLINE UNDENT <3:3> c NEWLINE d NEWLINE e NEWLINE"),
    ] {
        assert_eq!(tokens("python", input), expected, "on {input:?}");
    }
}

#[test]
fn oceans_rule() {
    for (input, expected) in [
        ("a\n b\n  c\nd", "a INDENT b INDENT c NEWLINE UNDENT NEWLINE UNDENT NEWLINE d NEWLINE"),
        ("a\n b", "a INDENT b NEWLINE UNDENT NEWLINE"),
        (" a", "INDENT a NEWLINE UNDENT"),
        ("a (\n b\n)", "a ( INDENT b NEWLINE UNDENT NEWLINE ) NEWLINE"),
    ] {
        assert_eq!(tokens("ocean", input), expected, "on {input:?}");
    }
}

#[test]
fn a_comment_may_hold_its_line_break_or_be_skipped_with_white_space() {
    for skipped in [r"'#' [^\n]* '\n'", r"([%s] | '#' [^\n]*)+"] {
        let grammar = load(&format!(":layout ~ python  Lines ::= ([a-z] NEWLINE)*  :discard ~ {skipped}"));
        assert_eq!(outcome(&grammar, "a # b\n  # c\n  d\n"), r#"(Lines "a" NEWLINE "d" NEWLINE)"#);
    }
}

const BLOCKS: &str = "
    :layout ~ python
    File ::= Statement*
    Statement ::= Sum NEWLINE | 'if' Sum ':' NEWLINE INDENT Statement+ DEDENT
    Sum ::= Name | '(' Sum ')', assoc = group || Sum '+' Sum
    Name ~ [a-z]+, keywords = reserved
";

#[test]
fn errors_name_the_layout() {
    for grammar in on_both_engines(BLOCKS) {
        for (input, expected) in [
            ("a\n  b", "2:3: expected a statement or end of input, found an indented block"),
            ("if a:\nb", "2:1: expected an indented block, found `b`"),
            ("a +  \nb", "1:4: expected Name or `(`, found the end of the line"),
            ("if a:\n", "2:1: expected an indented block, found end of input"),
            ("(a\n", "2:1: expected `)` or `+`, found end of input"),
        ] {
            assert_eq!(outcome(&grammar, input), expected, "on {input:?}");
        }
    }
}

#[test]
fn a_block_that_has_not_come_is_unfinished() {
    let grammar = load(BLOCKS);
    let parser = grammar.parser().unwrap();
    let is_complete = |prefix| parser.complete(prefix).map(|it| it.is_complete).map_err(|error| error.kind());
    assert_eq!(
        ["if a:", "if a:\n", "a +", "if a:\n b\n"].map(is_complete),
        [Ok(false), Ok(false), Ok(false), Ok(true)]
    );
    assert_eq!(is_complete("a +\nb"), Err(ErrorKind::UnexpectedText));
}

#[test]
fn completion_goes_by_the_indentation_that_has_been_typed() {
    let grammar =
        load(&format!(r#"{BLOCKS} Statement ::= 'do' NEWLINE INDENT File DEDENT 'done' NEWLINE  :discard ~ r"\\\n""#));
    for (prefix, expected) in [
        ("if a ", "`:` `+`"),
        ("a + \\\n", "Name `(`"),
        ("if a:\n", "an indented block"),
        ("if a:\n  ", "`if` Name `(` `do`"),
        ("do\n  a\n", "`done`"),
        ("a\n  ", ""),
    ] {
        let suggestions = grammar.parser().unwrap().complete(prefix).unwrap().suggestions;
        assert_eq!(Vec::from_iter(suggestions.into_iter().map(|it| it.token)).join(" "), expected, "after {prefix:?}");
    }
}

#[test]
fn an_open_bracket_is_blamed_for_the_lines_that_it_joins() {
    let error = load(BLOCKS).parser().unwrap().parse("(a\nb\n").unwrap_err();
    assert_eq!(error.labels(), [(luif::Span::new(0, 1), "this `(` is never closed".to_owned())]);
}

#[test]
fn a_block_where_layout_never_gives_one_is_pointed_out() {
    for (rule, block, message) in [
        (
            "python",
            "':' INDENT S UNDENT",
            "1:34: by Python's rule, `INDENT` always follows a `NEWLINE`, so this never matches",
        ),
        (
            "ocean",
            " NEWLINE INDENT S UNDENT",
            "1:38: by Ocean's rule, `INDENT` never follows a `NEWLINE`, so this never matches",
        ),
    ] {
        let grammar = load(&format!(":layout ~ {rule} S ::= 'a' | {block}"));
        assert_eq!(crate::messages(grammar.warnings()), [message]);
    }
}

#[test]
fn layout_does_not_name_a_variant() {
    luif!(mod lines = ":layout ~ python  Line ::= Word NEWLINE | Number NEWLINE | NEWLINE INDENT Line UNDENT  Word ~ [a-z]  Number ~ [0-9]");
    assert!(matches!(
        (lines::parse("a"), lines::parse("1")),
        (Ok(lines::Line::Word { .. }), Ok(lines::Line::Number { .. }))
    ));
}

#[test]
fn recovery_takes_a_stray_block_as_one_error() {
    let grammar = load(BLOCKS);
    for (input, help) in [
        ("a\n  b\n  c\nd\ne\n", "take out this indentation or line break"),
        ("if a\n  b\nc\n", "insert `:`"),
        ("(a\nb\nc\n", "insert `)`"),
    ] {
        let recovered = grammar.parser().unwrap().parse_lossless(input);
        assert_eq!(recovered.errors.len(), 1, "{:?}", recovered.errors);
        assert!(
            input.starts_with('(') || recovered.errors[0].help().unwrap() == help,
            "{:?}",
            recovered.errors[0].help()
        );
        assert_eq!(recovered.tree.unwrap().to_text(), input);
    }
}

#[test]
fn generated_nodes_have_no_fields_for_layout_and_spans_stop_at_text() {
    luif!(mod blocks = ":layout ~ ocean  Lines ::= Line*  Line ::= Name (INDENT Lines UNDENT)? NEWLINE  Name ~ [a-z]+");
    let tree = blocks::parse("a\n  b  \n\n\nc\n\n").unwrap();
    let blocks::Line { name, lines, span } = &tree.lines[0];
    assert_eq!((name.text(), span.range(), tree.span.range()), ("a", 0..5, 0..11));
    assert_eq!(lines.as_ref().unwrap().span.range(), 4..5);
}

#[test]
fn a_start_rule_gets_only_the_layout_that_it_uses() {
    for grammar in on_both_engines(&format!("{BLOCKS} :start ::= File | Sum")) {
        assert_eq!(grammar.parser_from("Sum").unwrap().parse(" a +\n   b\n").unwrap().root().span().range(), 1..9);
        assert!(grammar.parser().unwrap().parse("a +\n   b\n").is_err());
    }
}

#[test]
fn samples_have_blocks() {
    for text in [BLOCKS, ":layout ~ ocean  Lines ::= ([a-z]+ (INDENT Lines UNDENT)? NEWLINE)+"] {
        let samples: Vec<String> = load(text).samples(1, 80).unwrap().take(100).map(Result::unwrap).collect();
        assert!(samples.iter().any(|sample| sample.contains("\n    ") && sample.lines().count() > 4), "{samples:?}");
    }
}

#[test]
fn ebnf_declares_it_in_a_comment() {
    let text = "/* luif: layout = python */ tree ::= ('x' NEWLINE (INDENT tree UNDENT)?)+";
    let grammar = Grammar::load(Source::new("test.ebnf", text, Notation::Ebnf), &Options::new()).unwrap();
    assert_eq!(outcome(&grammar, "x\n x"), r#"(tree "x" NEWLINE INDENT (tree "x" NEWLINE) UNDENT)"#);
}

#[test]
fn a_line_with_only_a_nested_comment_opens_no_block() {
    for grammar in on_both_engines(&format!(":layout ~ python  File ::= (Word NEWLINE)*  {WORDS}")) {
        assert_eq!(outcome(&grammar, "a\n  <<>> \nb\n"), r#"(File "a" NEWLINE "b" NEWLINE)"#);
    }
}

#[test]
fn misuse_is_reported() {
    assert_eq!(errors(":layout ~ pyhton  S ::= 'a'"), ["1:11: unknown rule of layout `pyhton`"]);
    assert_eq!(
        errors(":layout ~ python  S ::= NEWLINE  NEWLINE ~ ';'"),
        ["1:34: `NEWLINE` is a token of layout, so it cannot have a rule"]
    );
    assert_eq!(
        errors(":layout ~ python  S ::= T  T ~ 'a' INDENT"),
        ["1:36: `INDENT` cannot be a part of other text, since it has no spelling"]
    );
}

/// Lines of random words at random depths, with now and then a fault.
fn random_text(random: &mut fastrand::Rng) -> String {
    let (mut text, mut depth) = (String::new(), 0_usize);
    for _ in 0..random.usize(0..8) {
        text.push_str(&" ".repeat(2 * depth + usize::from(random.u8(..30) == 0)));
        let words = ["a", "a", "a", "b", "b", "if", "( a )", "(\n a )", "<\n>", "# c", "\"\n\"", "(", ")"];
        (0..random.usize(0..4))
            .for_each(|_| text.extend([words[random.usize(..words.len() - 2 * usize::from(depth < 2))], " "]));
        text.push_str(["\n", "\r\n", "\n\n", ""][random.usize(..4)]);
        depth = (depth + random.usize(..3)).saturating_sub(random.usize(..3)).min(depth + 1);
    }
    text
}

/// The fast path, its trials and the chart all keep one account of the layout, whichever reads a token.
#[test]
fn the_engines_agree_with_each_other_and_with_the_lexer_alone() {
    let atoms = "Atom ::= Word | Text | Open Any* Close  Any ::= Atom | NEWLINE | INDENT | UNDENT";
    let grammars = [
        "File ::= Line*  Line ::= Atom+ NEWLINE (INDENT File UNDENT)?",
        "File ::= Line*  Line ::= Atom+ (INDENT File UNDENT)? NEWLINE",
        "File ::= (A | B)*  A ::= Atom+ NEWLINE  B ::= Atom Atom* NEWLINE INDENT File UNDENT",
        "File ::= (Line | NEWLINE | INDENT File UNDENT)*  Line ::= Atom+ NEWLINE?",
        "File ::= Part*  Part ::= Atom | Part NEWLINE | NEWLINE Part | INDENT Part* UNDENT | Part Part NEWLINE NEWLINE",
    ];
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for (rule, rules) in ["python", "ocean"].into_iter().flat_map(|rule| grammars.map(|rules| (rule, rules))) {
        let [hybrid, earley] = on_both_engines(&format!(":layout ~ {rule}  {rules}  {atoms}  {WORDS}"));
        for _ in 0..300 {
            let input = random_text(&mut random);
            let expected = outcome(&earley, &input);
            assert_eq!(outcome(&hybrid, &input), expected, "{rule}: {rules} on {input:?}");
            let recovered = hybrid.parser().unwrap().parse_lossless(&input);
            assert_eq!(recovered.tree.map(|tree| tree.to_text()).as_ref(), Some(&input), "{rule}: {rules}");
            if expected.starts_with("(File") {
                let tokens =
                    hybrid.tokens(&input).map(|token| token.map(|(name, token)| (name, token.span().range())).unwrap());
                let streamed = hybrid.parser().unwrap().parse_tokens(&input, tokens).unwrap();
                assert_eq!(streamed.to_string(), expected, "{rule}: {rules} on {input:?}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 600, "only {accepted} inputs were accepted");
}
