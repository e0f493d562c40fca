//! Several grammars in one file, and Lua among the rules.

use luif_gen::Options;
use luif_macros::luif;

use crate::{errors, load, messages, outcome, try_load};

const THREE: &str = "
    List ::= Item+ % ','
    Item ~ [a-z]
    List :sum:= Item+ % '+', lexer = digits
    Item :digits:= [Digit]+ [0-9]?, lexeme
    :discard :digits:= ' '
    Pair :bare:= Left Right
";

#[test]
fn each_grammar_has_its_own_names_and_lexer() {
    let grammar = load(THREE);
    assert_eq!(messages(grammar.warnings()), [""; 0]);
    assert_eq!(outcome(&grammar, "a,b"), r#"(List "a" "b")"#);
    assert_eq!(outcome(grammar.named("sum").unwrap(), "Di + gt1"), r#"(List "Di" "gt1")"#);
    let tokens = [("Left", 0..1), ("Right", 1..2)];
    assert_eq!(
        grammar.named("bare").unwrap().parser().unwrap().parse_tokens("xy", tokens).unwrap().to_string(),
        r#"(Pair "x" "y")"#
    );
    assert!(grammar.named("digits").is_none());
}

#[test]
fn a_lexer_that_is_not_named_is_pointed_out() {
    let warning = "1:8: `Word` is an external token, since the grammar `x` has no lexer";
    assert_eq!(messages(load("S :x:= Word  Word ~ [a-z]+").warnings()), [warning]);
}

#[test]
fn an_option_chooses_one() {
    assert_eq!(outcome(&try_load(THREE, &Options::new().grammar("sum")).unwrap(), "D"), r#"(List "D")"#);
    assert_eq!(
        outcome(&try_load(THREE, &Options::new().start("Pair")).unwrap(), ""),
        "1:1: expected Left, found end of input"
    );
    assert_eq!(messages(&try_load(THREE, &Options::new().grammar("sun")).unwrap_err()), ["1:1: unknown grammar `sun`"]);
}

fn twice(text: &str) -> usize {
    2 * text.len()
}

#[test]
fn the_others_are_modules_inside_the_first() {
    luif! {
        mod file {
            S :g1:= Word
            Word :l0:= [a-z]+
            S -> usize :type:= Word, action = twice, lexer = l0
        }
    }
    assert_eq!(file::parse("ab").unwrap().word, "ab");
    assert_eq!(file::r#type::parse("ab").unwrap(), 4);
}

#[test]
fn the_manuals_fatal_errors() {
    for (rules, expected) in [
        ("S ::= 'a', lexeme", "1:12: the grammar `g1` would be both structural and lexical"),
        ("S ::= T  T ~ 'a', lexer = l0", "1:27: the grammar `l0` would be both structural and lexical"),
        ("S :x:= T, lexer = l0  T :x:= 'a', lexeme", "1:35: the grammar `x` would be both structural and lexical"),
        ("S :x:= T [a-z]", "1:10: this implies a lexeme, but the grammar `x` has no lexer"),
        ("S ::= A B  A ~ 'a', lexeme  B ~ 'b'", "1:9: `g1` and its lexer `l0` disagree on whether `B` is a lexeme"),
        (
            "S ::= A, lexer = x  A :x:= 'a', lexeme  B :x:= 'b', action = lexeme",
            "1:53: `g1` and its lexer `x` disagree on whether `B` is a lexeme",
        ),
        ("S ::= A B, lexer = x  A :x:= 'a', lexeme", "1:9: `B` is not defined"),
        ("S ::= A, lexer = x  A :x:= B", "1:18: `x` is a structural grammar, so it cannot be a lexer"),
        (
            "S ::= A, lexer = x  A :x:= 'a', lexeme  :discard ~ ' '",
            "1:42: this is for the grammar `l0`, which has no rule",
        ),
        ("S :x:= A  :start ::= S", "1:12: this is for the grammar `g1`, which has no rule"),
        ("S ::= 'a', lexer = lo", "1:20: unknown grammar `lo`"),
        ("S ::= T  T ::= 'a', lexer = l0", "1:29: `lexer` belongs to the start rule of `g1`"),
    ] {
        assert_eq!(errors(rules), [expected], "of {rules}");
    }
}

#[test]
fn lua_statements_end_a_rule_and_are_ignored_by_the_parser() {
    for lua in [
        "function f(e) if e then return 'end' end end",
        "local function f() end",
        "local a, b",
        "local t = { a = 1, ['}'] = function () end }",
        "a.b[1], c = -x.y:z 'text' .. [[\nS ::= ]], 1e-3 ~= f(g)(h)",
        "require 'luif.context'",
        "setup(1, 2)",
        "string.gsub('a', 'b', 'c')",
        "object:method()",
        "for i = 1, 3 do while x do end end",
        "repeat x = x - 1 until x < 0",
        "do end -- end",
    ] {
        let grammar = load(&format!("{lua}\nS ::= <A>\n{lua}\n<A> ~ 'a'\n{lua}\n:discard ~ ' '; {lua}"));
        assert_eq!(outcome(&grammar, " a"), r#"(S "a")"#, "around {lua}");
        assert_eq!(messages(&grammar.generate().unwrap_err()), ["1:1: generated Rust cannot hold a Lua statement"]);
    }
}

#[test]
fn symbols_may_look_like_lua() {
    let grammar = load("S ::=\nif\nfunction (do)\nkey:print ('x')\nif ~ 'a'\nfunction ~ 'b'\ndo ~ 'c'\nprint ~ 'd'");
    assert_eq!(outcome(&grammar, "abcdx"), r#"(S "a" "b" "c" "d" "x")"#);
    assert_eq!(errors("S ::= 'a'\n  Typo('b')"), ["2:3: `Typo` is not defined"]);
    assert_eq!(errors("do local k = 1\nS ::= 'a'\nend")[0], "1:1: this Lua statement is not complete");
    assert_eq!(outcome(&load("S ::= string\n  function f()\n  end\nstring ~ 'a'\nstring.x = 1"), "a"), r#"(S "a")"#);
    assert_eq!(errors("function f() return 1\nS ::= 'a'"), ["1:1: this function is never closed"]);
}
