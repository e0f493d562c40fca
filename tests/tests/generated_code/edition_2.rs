//! The types and names of edition 2. A `let` with a type, or a pattern without `..`, is part of the test.

use luif::{Boxed, List, Span, Token, TreePart};
use luif_gen::{Grammar, Notation, Options, Source};
use luif_macros::luif;

fn texts(tokens: &[Token<'_>]) -> String {
    tokens.iter().map(Token::text).collect()
}

/// The names of an enum's variants, or `None` if the module has no such enum.
fn variants(grammar: &str, name: &str) -> Option<String> {
    let source = Source::new("g.luif", format!("{grammar}\nName ~ [a-z]+\nNumber ~ [0-9]+"), Notation::Luif);
    let module = Grammar::load(source, &Options::new().edition(2)).unwrap().generate().unwrap();
    let body = module.split_once(&format!("pub enum {name}<"))?.1.split_once("\n}")?.0;
    let lines =
        body.lines().filter_map(|line| line.strip_prefix("    ")).filter(|it| it.starts_with(char::is_uppercase));
    Some(lines.filter_map(|line| line.split([' ', '(']).next()).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_value_and_its_repeats_are_one_list() {
    luif!(mod grammar = ":edition 2
        All ::= Name (',' Name)* ';' (Digit '.')* Digit ';' Name ':' Digit (',' Name ':' Digit)* ('/' Sign Sign*)? Apart
        Apart ::= '#' first:Name rest:(',' Name)* '#' Digit '=' Digit*
        Name ~ [a-z]
        Digit ~ [0-9]
        Sign ~ [+-]
    ");
    let grammar::All { names, digits, items, signs, apart, span: _ } =
        grammar::parse("a,b,c;1.2;x:3,y:4/+-#d,e#5=6").unwrap();
    assert_eq!([&names, &digits, &signs.unwrap()].map(|list| texts(list)), ["abc", "12", "+-"]);
    assert_eq!(items.iter().map(|item| texts(&[item.name, item.digit])).collect::<Vec<_>>(), ["x3", "y4"]);
    let grammar::Apart { first, rest, digit, digits, span: _ } = apart;
    assert_eq!([texts(&[first, digit]), texts(&rest), texts(&digits)], ["d5", "e", "6"]);
}

#[test]
fn a_recursive_list_is_one_list() {
    luif!(mod grammar = ":edition 2
        Rows ::= | Rows Row ';'
        Row ::= Left | '<' Right | '?' Linked | '!' Mixed
        Left ::= Name | Left ',' Name
        Right ::= Left | Left '.' Right
        Linked ::= Name (',' Linked)?
        Mixed ::= Name Mixed? | '#' Digit Digit Mixed?
        Name ~ [a-z]
        Digit ~ [0-9]
    ");
    use grammar::{MixedItem, Row};
    let grammar::Rows { rows, span: _ } = grammar::parse("a,b,c;<d,e.f.g;?h,i,j;!k#12l;").unwrap();
    let [Row::Left(left), Row::Right { right, .. }, Row::Linked { linked, .. }, Row::Mixed { mixed, .. }] = &*rows
    else {
        panic!()
    };
    assert_eq!((texts(&left.names), left.span, texts(&linked.names)), ("abc".into(), Span::new(0, 5), "hij".into()));
    assert_eq!(right.lefts.iter().map(|left| texts(&left.names)).collect::<Vec<_>>(), ["de", "f", "g"]);
    assert!(matches!(*mixed.items, [MixedItem::Name(k), MixedItem::Digit { span, .. }, MixedItem::Name(l)]
        if k == "k" && span == Span::new(24, 27) && l == "l"));
    assert_eq!(grammar::parse("").unwrap().rows.len(), 0);
    assert_eq!(grammar::parse(&"a;".repeat(100_000)).unwrap().rows.len(), 100_000);
}

#[test]
fn an_action_gets_one_list_unless_its_closure_asks_for_both_parts() {
    luif!(mod grammar = ":edition 2
        Both -> (Vec<i32>, i32) ::= All ';' Folded, action = |all, folded| { (all, folded) }
        All -> Vec<i32> ::= Digit (',' Digit)*
        Folded -> i32 ::= Digit ('-' Digit)*, action = |first, rest| { first - rest.iter().sum::<i32>() }
        Digit -> i32 ~ [0-9], try_action = str::parse::<i32>
    ");
    assert_eq!(grammar::parse("1,2,3;9-1-2").unwrap(), (vec![1, 2, 3], 6));
}

#[test]
fn a_ladder_is_one_small_enum() {
    luif!(mod grammar = ":edition 2
        Expression ::= Lambda | Or
        Lambda ::= '|' Name Name Name '|' Expression
        Or ::= And ('||' And)*
        And ::= Sum | And '&&' Sum
        Sum ::= Atom (('+' | '-') Atom)*
        Atom ::= Path | '(' Expression ')'
        Path ::= Name | '::' Name
        Name ~ [a-z]
    ");
    use grammar::{Expression, SumItem};
    let name: grammar::Atom = grammar::parse("a").unwrap();
    assert!(matches!(name, Expression::Name(name) if name == "a"));
    assert!(matches!(grammar::parse("::a").unwrap(), Expression::Path(_)));
    assert!(matches!(grammar::parse("|abc|a").unwrap(), Expression::Lambda(_)));
    assert!(size_of::<Expression>() <= 48);

    let Expression::Or { operands, span: _ } = grammar::parse("a||b&&c-d||(e)").unwrap() else { panic!() };
    let [Expression::Name(_), Expression::And { left: _, right, span: _ }, Expression::Parenthesized { .. }] =
        &*operands
    else {
        panic!()
    };
    let Expression::Sum { first, rest, span } = &**right else { panic!() };
    let [SumItem { operator, atom, span: _ }] = &**rest else { panic!() };
    assert_eq!((first.span().range(), operator.text(), atom.span().range(), span.range()), (6..7, "-", 8..9, 6..9));
}

#[test]
fn only_levels_of_operators_are_a_ladder() {
    let sums = "Sum ::= Atom | Sum '+' Atom\nAtom ::= Name | '(' Sum ')'";
    for (above, name, expected) in [
        ("Statement ::= Sum | 'do' Statement", "Statement", Some("Sum Do")),
        ("Argument ::= Sum | Sum '=' Sum", "Argument", Some("Sum SumEquals")),
        ("Arguments ::= Sum | Arguments ',' Sum", "Arguments", None),
        ("Test ::= Sum | Test 'and' Sum", "Test", Some("And Plus Name Parenthesized")),
    ] {
        assert_eq!(variants(&format!("{above}\n{sums}"), name).as_deref(), expected, "{above}");
    }
    let without_parentheses = "Or ::= And | Or '||' And\nAnd ::= Atom | And '&&' Atom\nAtom ::= Name | Number";
    assert_eq!(variants(without_parentheses, "Or").unwrap(), "Or And Name Number");
    let shared = "S ::= Type ':' Sum\nType ::= Word | Type '*' | Type '?'\nSum ::= Word | Sum '+' Word | Sum '-' Word\nWord ::= Number | 'self'";
    assert_eq!(
        [variants(shared, "Type").unwrap(), variants(shared, "Sum").unwrap()],
        ["Word Star Question", "Word Plus Minus"]
    );
    assert_eq!(variants("Path ::= Step ('/' Step)*\nStep ::= Name | '..'", "Path"), None);
}

#[test]
fn a_variant_is_named_for_what_sets_it_apart() {
    let grammar = "E ::= Name | E '(' E* ')' || E ('*' | '/') E || E ('+' | '-') E || E '==' E | E '!=' E
        || E 'is' 'null' | E 'is' 'not' 'null' | E 'in' E | E 'not' 'in' E || 'if' E 'then' E | 'if' E 'then' E 'else' E
        | 'set' Name | 'set' Number";
    let names = "Name Call Binary Equals NotEquals IsNull IsNotNull In NotIn If IfElse SetName SetNumber";
    assert_eq!(variants(grammar, "E").unwrap(), names);
}

#[test]
fn no_option_holds_an_option() {
    luif!(mod grammar = ":edition 2  Call ::= ('(' Name? ')')? '/' (Name?)?  Name ~ [a-z]");
    let parts = |input| {
        let grammar::Call { left, right, span: _ } = grammar::parse(input).unwrap();
        let (arguments, name): (Option<grammar::CallName>, Option<Token>) = (left, right);
        (arguments.map(|it| it.name.is_some()), name.is_some())
    };
    assert_eq!(["/", "()/a", "(a)/"].map(parts), [(None, false), (Some(false), true), (Some(true), false)]);
}

#[test]
fn a_rule_with_parameters_is_a_generic_type() {
    luif!(mod grammar = "
        All ::= names:Braced(Name) signs:Braced(Sign) nested:Braced(Pair(Name, All)) same:Pair(Name, Name) numbers:Braced(Digit) Maybe(All)
        Braced(Item) ::= '{' Item* % ',' '}'
        Pair(Key, Value) ::= Key ':' Value
        Maybe(Thing) ::= Thing | '_'
        Name ~ [a-z]
        Sign ~ [+-]
        Digit -> u8 ~ [0-9], try_action = str::parse::<u8>
    ");
    use grammar::{All, Braced, Maybe, Pair};
    fn count<T: TreePart>(braced: &Braced<T>) -> usize {
        braced.items.len()
    }
    let all = grammar::parse("{a,b}{+}{k:{}{}{}x:y{}_}c:d{1,2}_").unwrap();
    assert_eq!(all.clone(), all);
    let (nested, numbers): (&List<Pair<Token, All>>, &grammar::BracedDigit) = (&all.nested.items, &all.numbers);
    assert_eq!((count(&all.names), count(&all.signs), &numbers.digits), (2, 1, &vec![1, 2]));
    assert_eq!(texts(&[nested[0].key, nested[0].value.same.value, all.same.key]), "kyc");
    let maybe: &Boxed<Maybe<All>> = &all.maybe;
    assert!(!matches!(**maybe, Maybe::Thing(_)) && maybe.span().len() == 1);

    struct Lengths(Vec<usize>);
    impl<'tree, 'input: 'tree> grammar::Visitor<'tree, 'input> for Lengths {
        fn leave_braced_token(&mut self, braced: &'tree Braced<Token<'input>>) {
            self.0.push(count(braced));
        }
    }
    let mut lengths = Lengths(Vec::new());
    all.walk(&mut lengths);
    assert_eq!(lengths.0, [2, 1, 0, 0]);
}
