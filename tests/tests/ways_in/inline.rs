//! A grammar of Rust's tokens means what its text does, whoever hands the tokens over.
//! `compile_errors/inline_classes.rs` has what is refused.

use luif_macros::luif;
use luif_one_span::one_span;

/// Runs the checks on a grammar that `macro_rules!` passes on, and on the same with one span for all its tokens.
macro_rules! both_ways {
    ($module:ident { $($grammar:tt)* } $checks:block) => {
        {
            luif!(mod $module { $($grammar)* });
            $checks
        }
        {
            one_span! {
                luif!(mod $module { $($grammar)* });
            }
            $checks
        }
    };
}

#[test]
fn names_labels_and_signs_need_no_places() {
    both_ways!(grammar {
        /// Some pairs.
        List ::= pairs:key-and-value ** 1..2 %% ',' [ ';' <the end> ]
        key-and-value ::= key:Name [Equals] value:Value
        Value ::= Name - "no" | 'x'i Name+ %$ '.'
        Equals ~ '='
        <the end> ~ '!'
        Name ~ r"[a-w]+"
        :discard ~ ' '
        :derive Eq, core::hash::Hash
    } {
        let list = grammar::parse("a = b, c = X d. e., ;!").unwrap();
        assert_eq!(list.pairs.iter().map(|pair| pair.key.text()).collect::<Vec<_>>(), ["a", "c"]);
        assert!(std::collections::HashSet::from([&list]).contains(&list));
        assert!(grammar::parse("a = no;!").is_err() && grammar::parse("a=b,a=b,a=b;!").is_err());
    });
}

#[test]
fn types_actions_and_named_grammars_need_no_places() {
    both_ways!(grammar {
        :state -> Vec<u32>
        Sum -> u32 ::= Number || Sum '+' Sum, action = |state, a, b| { state.push(a); a + b / 2 }
        Number -> u32 ~ r"\d+", try_action = str::parse::<u32>
        Text -> &'input str :other:= Word, lexer = words, action = core::convert::identity
        Word -> &'input str :words:= r"\w+", lexeme, action = str::trim
    } {
        let mut seen = Vec::new();
        assert_eq!((grammar::parse("5+2", &mut seen).unwrap(), seen), (6, vec![5]));
        assert_eq!(grammar::other::parse("word", &mut Vec::new()).unwrap(), "word");
    });
}

#[test]
fn macro_rules_can_fill_in_a_grammar() {
    macro_rules! list {
        ($module:ident, $label:ident, $rule:ident -> $type:ty, $class:tt, $action:path, $($word:literal)*) => {
            luif!(mod $module {
                List ::= $label:$rule+ % ',' [ $($word)|* ]
                $rule -> $type ~ $class+ [x-z ]?, action = $action
            });
        };
    }
    list!(grammar, lengths, Length -> usize, [a-c], str::len, "." "!");
    assert_eq!(*grammar::parse("b,abcy,a !").unwrap().lengths, [1, 4, 2]);
    assert!(grammar::parse("a c.").is_err() && grammar::parse("-.").is_err());
}

#[test]
fn a_class_keeps_its_spaces_and_a_hidden_group_its_literals() {
    luif! {
        mod grammar {
            Line ::= ['<' /* a comment */ "\n"] [a-c] [x ] [^""] ['\''] [+*/] [%d 'a] -- a comment of LUIF
            | 'q'
        }
    }
    assert!(grammar::parse("<\nb ''/'").is_ok() && grammar::parse("<\naxy'*1").is_ok() && grammar::parse("q").is_ok());
    let offset = |input| grammar::parse(input).unwrap_err().span().start();
    assert_eq!([offset("<\n "), offset("<\nbx\"")], [2, 4]);
}

#[test]
#[allow(clippy::octal_escapes, reason = "LUIF would read the digit as a part of the escape")]
fn a_string_has_the_value_that_rust_gives_it() {
    macro_rules! same {
        ($($text:literal)*) => {$({
            luif!(mod grammar { Text ::= $text });
            assert!(grammar::parse($text).is_ok(), "{:?}", $text);
        })*};
    }
    same!("\01\\0\\\0" "\u{1_F600}\x7f'\"\u{301}" "two
        lines" "one \
        line");
}

#[test]
fn the_edition_is_an_option_or_a_directive() {
    luif!(mod first { Power ::= 'a' || Power '^' Power || '-' Power });
    luif!(mod second { Power ::= 'a' || Power '^' Power || '-' Power }, edition = 2);
    assert!(first::parse("a^-a").is_err() && second::parse("a^-a").is_ok());
    both_ways!(grammar {
        Power ::= 'a' || Power '^' Power || '-' Power || Power '<' Power, assoc = none
        :edition 2
    } {
        assert!(grammar::parse("a^-a<a").is_ok() && grammar::parse("a<a<a").is_err());
    });
}

#[test]
fn an_alternative_can_skip_nothing() {
    both_ways!(grammar {
        Call ::= Name '!'
        Name ::= '$' 'a', skip = none
        :discard ~ ' '
    } {
        assert!(grammar::parse("$a !").is_ok() && grammar::parse("$ a!").is_err());
    });
}

fn length(text: &str) -> usize {
    text.len()
}

#[test]
fn an_action_can_be_a_path_from_the_crate_of_a_macro() {
    macro_rules! measure {
        () => {
            luif!(mod grammar { Word -> usize ::= r"[a-z]+", action = $crate::inline::length });
        };
    }
    measure!();
    assert_eq!(grammar::parse("four").unwrap(), 4);
}

#[test]
fn parameters_and_the_adverbs_of_tokens_can_be_written() {
    both_ways!(grammar {
        File ::= Braced(Label) '!'? Note (Braced(Pair(Word, '=')))?
        Braced(Item) ::= '{' Item* % ',' '}'
        Pair(Side, Sign) ::= left:Side Sign right:Side
        Label ~ Word, followed_by = ' '* "}!"
        Note ~ "/*" r"."* "*/", shortest
        Word ~ r"[a-z]+"
    } {
        assert!(grammar::parse("{x}!/* a */{a=b,c=d}").is_ok());
        assert!(grammar::parse("{x}!/* a */{a}").is_err());
    });
}
