//! Each nonterminal of the base language, in a pattern and extended.

use crate::check;

#[test]
fn each_has_a_value_in_a_pattern() {
    let cases = [
        ("AdditiveExpression", "1 + 2", "3"),
        ("BooleanLiteral", "false", "false"),
        ("BracketToken", "(A 'b')", "(A 'b')"),
        ("Comparator", "<=", "<="),
        ("ComparitiveExpression", "1 < 2", "true"),
        ("Data", "~data[1] = 2", "{1 : 2}"),
        ("Declaration", "A < B = {1}", "A < B = {1}"),
        ("DeclarationContent", "1; 2;", "2"),
        ("DelimitedSentence", "4", "4"),
        ("Expression", "2 * 4", "8"),
        ("GTorLT", ">", ">"),
        ("HighLevel", " 5 ", "5"),
        ("ListLiteral", "[1]", "[1]"),
        ("LowerCase", "k", "k"),
        ("MultiplicativeExpression", "9 % 5", "4"),
        ("NonTerminal", "Ab1", "Ab1"),
        ("NonZeroNumber", "7", "7"),
        ("Number", "0", "0"),
        ("NumberLiteral", "-1.50", "-1.50"),
        ("OptionalAssignment", "= 3", "3"),
        ("OptionalDecimalPlaces", ".25", "0.25"),
        ("OptionalExpression", "", "null"),
        ("OptionalMinus", "-", "-"),
        ("PlusOrMinus", "+", "+"),
        ("PotentialLazy", "'", "'"),
        ("PotentialStar", "", ""),
        ("PotentialVariable", "ab", "ab"),
        ("SafeChar", "!", "!"),
        ("SafeSpecial", "\"", "\""),
        ("Sentence", "6 ;", "6"),
        ("SimpleExpression", "(1)", "1"),
        ("SingleExpression", "[8][0]", "8"),
        ("StringLiteral", "'a 1'", "a 1"),
        ("TimesDivisionOrModulo", "%", "%"),
        ("Token", "A* b", "A* b"),
        ("UpperCase", "K", "K"),
        ("UpperOrLowerCase", "K", "K"),
        ("UpperOrLowerCaseOrNumber", "3", "3"),
        ("Variable", "ab'", "ab'"),
        ("WhiteSpace", "\t", "\t"),
    ];
    for (name, text, value) in cases {
        check(&format!("Use < SimpleExpression = 'use{{' {name} x '}}' {{x}}"), &[(&format!("use{{{text}}}"), value)]);
        let extended = format!("More > {name} = '!!' {{'more'}}  Use < SimpleExpression = 'use{{' {name} x '}}' {{x}}");
        check(&extended, &[("use{!!}", "more")]);
    }
}

#[test]
fn letters_are_strings_and_digits_integers() {
    check("A < SimpleExpression = 'a' SafeChar x SafeChar y {x + y}", &[("a12", "3"), ("a1b", "1b")]);
}

#[test]
fn digits_fold_whatever_their_values() {
    check("Big < Number = '3' {25}", &[("[3, 13, 131, 1.3, '3']", "[3, 35, 351, 3.5, 25]")]);
    check("Lead < NonZeroNumber = '3' {4}", &[("33", "44")]);
}

#[test]
fn signs_can_be_given_words() {
    let signs = "A < PlusOrMinus = 'less' {'-'}  B < TimesDivisionOrModulo = 'by' {'*'}  C < Comparator = 'is' {'=='}
        D < OptionalMinus = 'minus ' {'-'}  E < OptionalAssignment = 'gets ' Expression x {x}
        F < OptionalDecimalPlaces = ' and a half' {0.5}";
    check(signs, &[("1 less 2 by 3 is minus 5", "true"), ("~data[1] gets 2 and a half", "{1 : 2.5}")]);
}

#[test]
fn a_declared_product_can_stand_on_either_side() {
    check("Dozen < MultiplicativeExpression = 'dozen' {12}", &[("dozen + 2 * dozen", "36")]);
}

#[test]
fn comments_can_be_declared_as_white_space() {
    let comment = "Comment < WhiteSpace = '(*' LowerCase* '*)' {''}";
    check(comment, &[("(*a*) A (*b*) < SimpleExpression = 'a' (*c*) {(*d*) 1} a (*e*) + 1", "2")]);
}

#[test]
fn heads_can_be_extended() {
    check("Before < GTorLT = 'before' {true}", &[("A before SimpleExpression = '1' {2} 1", "2")]);
    let quoted = "Quoted < StringLiteral = '\"' LowerCase* x '\"' {~concat(x)}";
    check(quoted, &[("A < SimpleExpression = \"go\" {\"went\"} go", "went")]);
    check("Many < PotentialStar = '...' {''}", &[("A < SimpleExpression = 'a' Number... x {x} a12", "[1, 2]")]);
    check("Bang < Token = '!' {'bang'}", &[("A < SimpleExpression = ! {1} bang", "1")]);
}

#[test]
fn declared_declarations_run_before_the_final_expression() {
    let set = "Set < Declaration = 'set ' LowerCase k Number v {~data[k] = v}";
    check(set, &[("set a1 All < SimpleExpression = 'all' {~data} set b2 all", "{a : 1, b : 2}")]);
    check(set, &[(&format!("{}~data", "set a1 ".repeat(5000)), "{a : 1}")]);
}

#[test]
fn parameter_name_is_a_nonterminal_too() {
    let double = "Double < SimpleExpression = 'double ' ParameterName p {2 * p}";
    check(double, &[("F < SimpleExpression = 'f' Number n {double n} f4", "8")]);
    check("Pi < ParameterName = 'pi' {3}", &[("pi + 1", "4")]);
}
