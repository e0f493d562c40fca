use std::collections::BTreeSet;
use std::fmt::Write;

use super::random::Random;

const RULES: usize = 200;
const KEYWORDS: usize = 150;
const STATEMENTS: usize = 40;

/// A grammar in the style of SQL, with 200 structural rules and 150 reserved keywords: statements
/// made of optional clauses, lists and choices, over an expression with nine levels.
pub fn large_grammar() -> String {
    let mut random = Random::new();
    let mut words = BTreeSet::new();
    while words.len() < KEYWORDS {
        words.insert(random.word());
    }
    let mut keywords = words.iter().map(|word| format!("'{word}'i")).cycle();
    let mut keyword = || keywords.next().expect("the cycle never ends");
    let clauses = RULES - STATEMENTS - 3;

    let statements: Vec<String> = (0..STATEMENTS).map(|number| format!("Statement{number}")).collect();
    let mut text = format!("Script ::= Statement* %% ';'\nStatement ::= {}\n", statements.join(" | "));
    let mut unused = (0..clauses).cycle().map(|number| format!("Clause{number}"));
    for name in &statements {
        let [first, second, third, fourth] = [(); 4].map(|()| unused.next().expect("the cycle never ends"));
        let _ = writeln!(text, "{name} ::= {} {first} {second}? {third}? {fourth}?", keyword());
    }
    for number in 0..clauses {
        let mut alternative = || {
            let inner = format!("Clause{}", random.integer(0..=clauses as u64 - 1));
            let nested = format!("'(' {inner} ')'");
            let tails = [
                "Expression",
                "Name",
                "Expression+ % ','",
                "'(' Name+ % ',' ')'",
                "Name '=' Expression",
                &nested,
                "'(' Statement ')'",
            ];
            format!("{} {}", keyword(), random.pick(&tails))
        };
        let alternatives: Vec<String> = (0..=number % 3).map(|_| alternative()).collect();
        let _ = writeln!(text, "Clause{number} ::= {}", alternatives.join(" | "));
    }
    text + r"Expression ::= Name | Number | String | '(' Expression ')', assoc = group
  || Expression '.' Name | Expression '[' Expression* % ',' ']'
  || '-' Expression | '!' Expression
  || Expression '*' Expression | Expression '/' Expression
  || Expression '+' Expression | Expression '-' Expression
  || Expression '<' Expression | Expression '<=' Expression | Expression '>' Expression | Expression '>=' Expression
  || Expression '==' Expression | Expression '!=' Expression
  || Expression '&&' Expression
  || Expression '||' Expression
Name ~ [\p{XID_Start}_] [\p{XID_Continue}]*, keywords = reserved
Number ~ [0-9]+ ('.' [0-9]+)?
String ~ ['] [^']* [']
:discard ~ [%s]+ | '#' [^\n]*
"
}
