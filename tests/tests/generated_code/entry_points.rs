//! The functions of a module, and the forms of the macro.

use luif::{ErrorKind, Options};
use luif_macros::luif;

#[test]
fn each_start_rule_has_its_functions() {
    luif!(mod grammar = "
        :start ::= File | <one line> | Word
        File ::= <one line>+
        <one line> ::= Word ';'
        Word ~ [a-z]+
    ");
    assert_eq!(grammar::parse("a;b;").unwrap(), grammar::parse_file("a;b;").unwrap());
    assert_eq!(grammar::parse_one_line("a;").unwrap().word, "a");
    assert_eq!(grammar::parse_one_line("a;b;").unwrap_err().to_string(), "1:3: expected end of input, found `b`");
    assert_eq!(grammar::parse_word("abc").unwrap(), "abc");
    assert_eq!(grammar::parse_word_with("abc", &Options::new().max_input(2)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn strict_parsing_refuses_only_ambiguous_inputs() {
    luif!(mod grammar = "Sum ::= Sum '+' Sum | [0-9]");
    let strict = Options::new().strict(true);
    assert_eq!(grammar::parse_with("1+2", &strict).unwrap(), grammar::parse("1+2").unwrap());
    let error = grammar::parse_with("1+2+3", &strict).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_eq!(error.to_string(), "1:1: `1+2+3` is ambiguous: alternative 1 of `Sum` matches it in more than one way");
}

#[test]
fn the_lexer_alone_lets_every_token_compete() {
    luif!(mod grammar = "
        Statement ::= 'if' Name '>' '>' | Hex '>>' | Comment
        Name ~ [a-z]+
        Hex ~ [a-f0-9]+
        Comment ~ '#' [a-z]*
        :discard ~ ' '+
    ");
    use grammar::TokenKind::*;
    let found: Vec<_> = grammar::tokens("if iffy abc a1 >>> é#no")
        .map(|token| token.map(|(kind, token)| (kind, token.text())).map_err(|error| error.span().range()))
        .collect();
    let words = [(If, "if"), (Name, "iffy"), (Name, "abc"), (Hex, "a1"), (GreaterGreater, ">>"), (Greater, ">")];
    assert_eq!(found, words.map(Ok).into_iter().chain([Err(19..21), Ok((Comment, "#no"))]).collect::<Vec<_>>());
}

#[test]
fn a_grammar_with_no_structural_rule_is_a_lexer() {
    luif!(mod grammar = "Word ~ Letter+  Letter ~ [a-z]  Nested ~ '(' Nested* ')'  :discard ~ ' '");
    let kinds: Vec<_> = grammar::tokens("ab (()())c").map(|token| token.unwrap().0).collect();
    assert_eq!(kinds, [grammar::TokenKind::Word, grammar::TokenKind::Nested, grammar::TokenKind::Word]);
}

#[test]
fn the_macro_takes_the_options_of_the_generator() {
    luif!(
        pub(crate) mod grammar = ebnf "query ::= 'select' names  names ::= NAME (',' NAME)*  NAME ::= [a-z]+",
        start = "names", start = "query", tokens = "NAME", skip = " +", ignore_case = "select", engine = "earley",
    );
    assert_eq!(grammar::parse("a , b").unwrap().span().range(), 0..5);
    assert_eq!(grammar::parse_query("SELECT a").unwrap().names.name, "a");
}

#[test]
fn inline_tokens_mean_what_the_same_text_would() {
    luif! {
        mod grammar {
            /// A doc comment.
            Line ::= two-words ** 2..3 %% ',' "\t\0\u{e9}" 'x'i <the end> // A comment.
            two-words ~ [a-c_] - 'b'
            <the end> ~ r"\d+" [%u]
        }
    }
    assert_eq!(grammar::parse("a,_,\t\0éX12Z").unwrap().the_end, "12Z");
    assert_eq!(grammar::parse("a,b").unwrap_err().span().start(), 2);
}

#[test]
fn one_parser_serves_many_threads() {
    let parse = || luif_generated::json::parse("[1, {\"a\": null}]").unwrap();
    let trees = std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(parse)).map(|thread| thread.join().unwrap()));
    assert!(trees.iter().all(|tree| *tree == parse()));
}
