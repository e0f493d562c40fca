//! Trees are printed without recursion, and yet exactly as `#[derive(Debug)]` would print them.

use luif::{Span, Token};

luif_macros::luif!(mod grammar = "
    Node ::= Word | Block | '.' | '-' Node
    Block ::= '{' Node* '}' 'pub'? type:Word? Number* next:('>' Node)?
    Word ~ [a-z]
    Number -> (u8, f32) ~ [0-9], action = |digit| { (digit.as_bytes()[0], 0.126) }
");

/// The generated types, with the standard library's containers.
#[expect(dead_code, reason = "only `Debug` reads the fields")]
mod plain {
    use super::{Span, Token};

    #[derive(Debug)]
    pub enum Node<'input> {
        Word(Token<'input>),
        Block(Block<'input>),
        Dot { span: Span },
        UnaryMinus { node: Box<Node<'input>>, span: Span },
    }

    #[derive(Debug)]
    pub struct Block<'input> {
        pub nodes: Vec<Node<'input>>,
        pub r#pub: bool,
        pub r#type: Option<Token<'input>>,
        pub numbers: Vec<(u8, f32)>,
        pub next: Option<Box<Node<'input>>>,
        pub span: Span,
    }
}

fn convert<'input>(node: &grammar::Node<'input>) -> plain::Node<'input> {
    match node {
        grammar::Node::Word(word) => plain::Node::Word(*word),
        grammar::Node::Dot { span } => plain::Node::Dot { span: *span },
        grammar::Node::UnaryMinus { node, span } => plain::Node::UnaryMinus { node: convert(node).into(), span: *span },
        grammar::Node::Block(block) => plain::Node::Block(plain::Block {
            nodes: block.nodes.iter().map(convert).collect(),
            r#pub: block.r#pub,
            r#type: block.r#type,
            numbers: block.numbers.clone(),
            next: block.next.as_ref().map(|next| convert(next).into()),
            span: block.span,
        }),
    }
}

#[test]
fn debug_text_is_that_of_derived_debug() {
    // The last two are deep enough for the way of printing to change on the way down.
    let deep = ["-".repeat(300) + "{a}pubb12>.", "{".repeat(100) + "{}12" + &"}".repeat(100)];
    for input in ["a", ".", "{}", "-{a.{}pubb12>-c}>{{}3}"].into_iter().chain(deep.iter().map(String::as_str)) {
        let tree = grammar::parse(input).unwrap();
        let plain = convert(&tree);
        assert_eq!(format!("{tree:?}"), format!("{plain:?}"));
        assert_eq!(format!("{tree:#?}"), format!("{plain:#?}"));
        assert_eq!(format!("{tree:.1?}"), format!("{plain:.1?}"));
    }
}
