//! The order of a walk, and how a visitor steers it.

use luif::{Token, Walk};

luif_macros::luif!(mod grammar = "
    List ::= '(' Item* ')'
    Item ::= Word | List
    Word ~ [a-z]
");

struct Recorder {
    events: String,
    /// What to answer on entering a list that starts at the offset 2.
    answer: Walk,
}

impl<'tree, 'input: 'tree> grammar::Visitor<'tree, 'input> for Recorder {
    fn token(&mut self, word: &Token<'_>) {
        self.events += word;
    }

    fn enter_list(&mut self, list: &grammar::List<'_>) -> Walk {
        self.events.push('<');
        if list.span.start() == 2 { self.answer } else { Walk::Children }
    }

    fn leave_list(&mut self, _: &grammar::List<'_>) {
        self.events.push('>');
    }
}

fn events(answer: Walk) -> String {
    let mut recorder = Recorder { events: String::new(), answer };
    grammar::parse("(a(b(c))d)").unwrap().walk(&mut recorder);
    recorder.events
}

#[test]
fn a_walk_follows_the_input() {
    assert_eq!(events(Walk::Children), "<a<b<c>>d>");
}

#[test]
fn a_visitor_can_skip_a_node_or_stop() {
    assert_eq!(events(Walk::Skip), "<a<>d>");
    assert_eq!(events(Walk::Stop), "<a<");
}

#[test]
fn a_visitor_can_keep_what_it_visits() {
    struct Words<'tree, 'input>(Vec<&'tree Token<'input>>);
    impl<'tree, 'input> grammar::Visitor<'tree, 'input> for Words<'tree, 'input> {
        fn token(&mut self, word: &'tree Token<'input>) {
            self.0.push(word);
        }
    }
    let (tree, mut words) = (grammar::parse("(a(b))").unwrap(), Words(Vec::new()));
    tree.walk(&mut words as &mut dyn grammar::Visitor<'_, '_>);
    assert_eq!(words.0, ["a", "b"]);
}
