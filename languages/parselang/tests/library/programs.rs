//! Whole programs.

use crate::check;

#[test]
fn a_phrase_joins_two_values() {
    let glue = "Glue < SimpleExpression = 'glue ' Expression left 'to ' Expression right { ~concat([left, right]) }";
    check(glue, &[("glue 4 to 2", "42"), ("glue glue 1 to 2 to 3 + 4", "127")]);
}

#[test]
fn euclid_reduces_a_fraction() {
    let rules = "
        Common < SimpleExpression = 'common(' Expression m ',' WhiteSpace* Expression n ')' {
            ~if(n > 0, common(n, m % n), m)
        }
        Reduce < SimpleExpression = 'reduce ' NumberLiteral top '/' NumberLiteral bottom {
            '' + top / common(top, bottom) + '/' + bottom / common(top, bottom)
        }";
    check(rules, &[("reduce 1071/462", "51/22")]);
}

#[test]
fn strings_get_double_quotes() {
    let rules = r#"
        Plain < Nothing = UpperOrLowerCaseOrNumber it {it}
        Plain < Nothing = WhiteSpace it {it}
        Quoted < SimpleExpression = '"' Plain* text '"' {~concat(text)}"#;
    check(rules, &[(r#"["route 66", ""]"#, "[route 66, ]")]);
}

#[test]
fn variables_and_loops_are_built_from_lazy_parameters() {
    let rules = "
        Name < Nothing = LowerCase initial LowerCase* others { initial + ~concat(others) }
        Read > SimpleExpression = Name key { ~data[key] }
        Write < DelimitedSentence = Name key ' = ' Expression new { ~data[key] = new }
        Loop < DelimitedSentence = 'while ' Expression test' '{' WhiteSpace* DeclarationContent steps' '}' {
            ~if(test, [steps, again(test, steps)], 0)
        }";
    let again = "Again < SimpleExpression = 'again(' Expression test' ', ' Expression steps' ')' {
        ~if(test, [steps, again(test, steps)][1], 0)
    }";
    let count = "total = 0; i = 0; while i < 5000 { i = i + 1; total = total + i; }; total;";
    check(&format!("{again}{rules}"), &[(count, "12502500")]);
}

#[test]
fn a_digit_changes_its_value() {
    check("Unlucky < Number = '4' {5}", &[("2044", "2055")]);
}
