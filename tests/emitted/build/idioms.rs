//! Random grammars made of the idioms to which edition 2 gives types of their own: lists, ladders and parameters.

use fastrand::Rng;

/// `@` is the rule itself, `X` the next rule, and `Y` any value. Each `~` is an operator.
const IDIOMS: [&str; 36] = [
    "X | @ ~ X",
    "X | @ ~ X | @ ~ X",
    "X (~ X)*",
    "X ((~ | ~) X)*",
    "X (~ X)?",
    "X | X ~ @",
    "~ @ | X",
    "X (~ Y ':' @)? | '?' Y",
    "'!'? X ('[' Y ']')*",
    "X '!'?",
    "X | @ '[' Y ']' | @ '.' Name",
    "(X | '#' Y | Name)",
    "X || @ ~ @ || @ (~ | ~) @",
    "X",
    "X | Y ~ Y",
    "X | @ ',' X",
    "X | X ';' @",
    "X (',' @)?",
    "X @? | '#' Y @?",
    "| @ X ';'",
    "'<' Y? Name | @ ',' '<' Y? Name",
    "Name | @ '.' Name",
    "Number | Number ',' @",
    "'{' X (',' X)* ','? '}'",
    "(X ';')* X",
    "Name ':' X (',' Name ':' X)*",
    "'#' X X* ('=' Name (',' Name)*)?",
    "'{' [ X ] X* ('=' X?)? '}'",
    "Braced(X)",
    "Braced(Name) Pair(X, Y)",
    "Pair(X, X) | Either(Number, X)",
    "Either(X, Braced(Y))",
    "Many(X) '#' Many(Name)",
    "Nest(X)",
    "Chain(X, '^')",
    "X? (';' X?)* '#'",
];

const TEMPLATES: [(&str, &str); 6] = [
    ("Braced(", "Braced(Item) ::= '{' Item* % ',' '}'"),
    ("Pair(", "Pair(Key, Value) ::= '<' (Key '=' Value)+ '>'"),
    ("Either(", "Either(Left, Right) ::= Left | '$' Right"),
    ("Many(", "Many(Item) ::= Item | Many(Item) ',' Item"),
    ("Nest(", "Nest(Leaf) ::= Leaf | '[' Nest(Leaf) Number ']'"),
    ("Chain(", "Chain(Next, Sign) ::= Next | Chain(Next, Sign) Sign Next"),
];

const OPERATORS: [&str; 10] = ["+", "-", "*", "/", "&", "|", "%", "OR", "IS", "=="];

/// A grammar whose rules take the idioms in turn from the one numbered `first`, mixed with others.
pub fn grammar(first: usize, random: &mut Rng) -> String {
    const RULES: usize = 6;
    let (mut text, mut operators) =
        (":edition 2\n".to_owned(), OPERATORS.iter().cycle().skip(random.usize(..OPERATORS.len())));
    for rule in 0..RULES {
        let idiom = if rule % 2 == 0 { (first * 3 + rule / 2) % IDIOMS.len() } else { random.usize(..IDIOMS.len()) };
        text += &format!("R{rule} ::= ");
        for character in IDIOMS[idiom].chars() {
            text += &match character {
                '@' => format!("R{rule}"),
                'X' => format!("R{}", rule + 1),
                'Y' => random.choice(["Name".to_owned(), "Number".to_owned(), format!("R{RULES}")]).unwrap(),
                '~' => format!("'{}'", operators.next().unwrap()),
                other => other.to_string(),
            };
        }
        text.push('\n');
    }
    let name = random.choice(["Name", "Variable", "Path"]).unwrap();
    text += &format!("R{RULES} ::= {name} | Number | '(' R{} ')'\n", random.usize(..3));
    let names = [("Variable", "Variable ::= Name"), ("Path", "Path ::= Name | '::' Name")];
    for (_, definition) in
        TEMPLATES.into_iter().chain(names).filter(|(name, _)| text.contains(name)).collect::<Vec<_>>()
    {
        text += &format!("{definition}\n");
    }
    text + "Name ~ [a-c]\nNumber ~ [0-9]\n:discard ~ ' '\n"
}

/// The literals of such a grammar, in lower case.
pub fn literals(grammar: &str) -> Vec<String> {
    grammar.split('\'').skip(1).step_by(2).map(str::to_lowercase).collect()
}
