//! The Rust type of each construct. A `let` with a type, or a pattern without `..`, is part of the test.

use luif::{Boxed, List, Span, Token};
use luif_macros::luif;

fn texts<'input>(tokens: &[Token<'input>]) -> Vec<&'input str> {
    tokens.iter().map(Token::text).collect()
}

#[test]
fn one_alternative_is_a_struct_of_what_is_informative() {
    luif!(mod grammar = r#"
        Entry ::= 'let' Name [ Name ] sign:'=' digit:[0-9] rest:r"x+" ';'
        Name ~ [a-z]+
        :discard ~ ' '
    "#);
    let input = String::from("let a b = 1 xx;");
    let grammar::Entry { name, sign, digit, rest, span } = grammar::parse(&input).unwrap();
    assert_eq!(texts(&[name, sign, digit, rest]), ["a", "=", "1", "xx"]);
    assert_eq!((span, rest.span()), (Span::new(0, 15), Span::new(12, 14)));
    assert!(std::ptr::eq::<str>(&*rest, &input[12..14]), "a token borrows the input");
}

#[test]
fn several_alternatives_are_one_enum_for_all_levels() {
    luif!(mod grammar = "
        Sum ::= Number | Pair || Sum '*' Sum || Sum '+' Sum
        Pair ::= '<' Number '>'
        Number ~ [0-9]
    ");
    use grammar::{Pair, Sum};
    let Sum::Plus { left, right, span } = grammar::parse("1+<2>*3").unwrap() else { panic!() };
    let (left, right): (Boxed<Sum>, Boxed<Sum>) = (left, right);
    assert_eq!((span, right.span()), (Span::new(0, 7), Span::new(2, 7)));
    assert!(matches!(*left, Sum::Number(number) if number == "1"));
    let Sum::Star { left, .. } = right.into_inner() else { panic!() };
    assert!(matches!(*left, Sum::Pair(Pair { number, span }) if number == "2" && span == Span::new(2, 5)));
}

#[test]
fn an_optional_is_an_option_or_a_flag() {
    luif!(mod grammar = "Item ::= 'pub'? ('a' 'b')? Number? next:(',' Item)?  Number ~ [0-9]");
    let grammar::Item { r#pub, a_b, number, next, span: _ } = grammar::parse("pub1,ab").unwrap();
    let (flags, number, next): ([bool; 2], Option<Token>, Option<Boxed<grammar::Item>>) = ([r#pub, a_b], number, next);
    assert_eq!((flags, number.as_deref()), ([true, false], Some("1")));
    let next = next.unwrap();
    assert_eq!((next.r#pub, next.a_b, next.number, &next.next), (false, true, None, &None));
}

#[test]
fn a_sequence_is_a_list_without_its_separators() {
    luif!(mod grammar = "
        Lists ::= Letter* % Comma ';' Number+ %% ',' ';' Lists ** 0..3 %$ '.'
        Letter ~ [a-z]
        Comma ~ ','
        Number -> u8 ~ [0-9], try_action = str::parse::<u8>
    ");
    let grammar::Lists { letters, numbers, lists_list, span: _ } = grammar::parse("a,b;1,2,;;3;.;4;.").unwrap();
    let (letters, numbers, lists): (List<Token>, Vec<u8>, List<grammar::Lists>) = (letters, numbers, lists_list);
    assert_eq!((texts(&letters), numbers), (vec!["a", "b"], vec![1, 2]));
    assert_eq!(lists.into_iter().map(|inner| inner.numbers).collect::<Vec<_>>(), [[3], [4]]);
}

#[test]
fn a_group_has_a_type_only_if_it_needs_one() {
    luif!(mod grammar = "
        Line ::= values:('(' Number ')')* sign:('+' | '-') first:(Letter Number)? '/' second:(Letter Number)? last:(Letter | Number)
        Twice ::= (Letter '=' Number)+ ';' (Letter '=' Number)+
        :start ::= Line | Twice
        Letter ~ [a-z]
        Number ~ [0-9]
    ");
    let line = grammar::parse("(1)(2)-a3/4").unwrap();
    let (values, sign): (List<Token>, Token) = (line.values, line.sign);
    assert_eq!((texts(&values), sign.text()), (vec!["1", "2"], "-"));
    let grammar::LineFirst { letter, number, span } = line.first.unwrap();
    assert_eq!((texts(&[letter, number]), span, line.second), (vec!["a", "3"], Span::new(7, 9), None));
    assert!(matches!(line.last, grammar::LineLast::Number(number) if number == "4"));

    let twice = grammar::parse_twice("a=1;b=2c=3").unwrap();
    let lists: [List<grammar::TwiceItem>; 2] = [twice.left, twice.right];
    assert_eq!(lists.map(|list| list.len()), [1, 2]);
}

#[test]
fn spans_leave_out_skipped_text() {
    luif!(mod grammar = "
        Pair ::= first:Gap Word second:Gap Word third:Gap
        Gap ::= '-'?
        Word ~ [a-z]+
        :discard ~ ' '+
    ");
    let pair = grammar::parse("  one   two  ").unwrap();
    let spans = [pair.span, pair.first.span, pair.second.span, pair.third.span];
    assert_eq!(spans.map(Span::range), [2..11, 0..0, 5..5, 11..11]);
}

#[test]
fn a_rule_that_only_spells_characters_is_a_token() {
    luif!(mod grammar = ebnf "
        element ::= '<' name '>' ([^<&] | reference | element)* '</>'
        reference ::= '&' name ';'
        name ::= letter (letter | [0-9])*
        letter ::= [a-z]
    ");
    use grammar::ElementChoice;
    let element = grammar::parse("<h1>one two&amp;<b></></>").unwrap();
    let name: Token = element.name;
    let [ElementChoice::Text(run), ElementChoice::Reference(reference), ElementChoice::Element(inner)] =
        &*element.choices
    else {
        panic!("{element:?}")
    };
    assert_eq!(texts(&[name, *run, reference.name, inner.name]), ["h1", "one two", "amp", "b"]);
}

#[test]
fn a_tree_can_be_edited_and_compared() {
    luif!(mod grammar = "Tree ::= '(' Tree* ')' next:Tree?");
    let mut tree = grammar::parse("(()(()))()").unwrap();
    let original = tree.clone();
    assert_eq!(tree, original);
    let next = tree.next.take().unwrap();
    assert_ne!(tree, original);
    tree.next = Some(Boxed::new(next.into_inner()));
    tree.trees = tree.trees.into_vec().into_iter().collect();
    assert_eq!(tree, original);
    tree.trees[0].span = Span::default();
    assert_ne!(tree, original);
}
