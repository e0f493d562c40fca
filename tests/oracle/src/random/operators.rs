//! Random rules with levels of precedence.

use super::{Builder, literals};
use crate::grammar::{Alternative, Associativity, Item, Sequence, Trailing};

/// The signs that no operator has yet. One can be used twice: before an operand, and after one.
struct Signs {
    before: Vec<Item>,
    after: Vec<Item>,
}

impl Builder<'_> {
    /// Operators that may share their signs.
    pub(super) fn operators(&mut self, own: &Item, symbols: &[Item]) {
        let [open, close] = ["(", ")"].map(Item::literal);
        let mut alternatives = vec![Alternative { items: vec![Item::literal("n")], ..Alternative::default() }];
        let mut level = 0;
        for _ in 0..self.random.usize(1..=5) {
            let [sign, other] = [(); 2].map(|()| self.pick(&literals("+ * ^ ! ~")));
            let (own, open, close) = (|| own.clone(), open.clone(), close.clone());
            let items = match self.random.u8(..13) {
                0 => vec![sign, own()],
                1 => vec![own(), sign],
                2 => vec![own(), own()],
                3 => vec![own(), sign, own(), other, own()],
                4 => vec![open, own(), close],
                5 => vec![own(), open, self.sequence(own(), Some(Item::literal(","))), close],
                6 => vec![open, self.pick(symbols), close],
                7 => vec![own(), Item::group(vec![vec![sign], vec![other]]), own()],
                8 => vec![sign, own(), other, own()],
                9 => vec![own(), Item::group(vec![vec![sign, own()]]).repeated(1, None)],
                _ => vec![own(), sign, own()],
            };
            level += usize::from(!self.one_in(3));
            let [left, right, group] = [Associativity::Left, Associativity::Right, Associativity::Group].map(Some);
            let associativity = self.pick(&[None, None, None, left, right, right, group]);
            alternatives.push(Alternative { items, level, associativity, ..Alternative::default() });
        }
        if self.grammar.is_second_edition {
            for level in alternatives.chunk_by_mut(|first, second| first.level == second.level) {
                for other in level.iter_mut().filter(|it| it.associativity.is_some()).skip(1) {
                    other.associativity = None;
                }
            }
        }
        self.rule(own).alternatives = alternatives;
    }

    /// One rule in which the next token always tells which operator it is.
    pub(super) fn operator_table(&mut self) {
        let own = self.add(Vec::new());
        let mut signs = Signs {
            before: literals("+ - * ! ~ & @ # i"),
            after: literals("+ - * ! ~ & / ^ < > = ? : ; . | a b c d e f g h j k l m"),
        };
        self.random.shuffle(&mut signs.before);
        self.random.shuffle(&mut signs.after);
        let mut alternatives = vec![Alternative { items: literals("n"), ..Alternative::default() }];
        let (mut level, mut has_brackets) = (0, false);
        for _ in 0..self.random.usize(2..=7) {
            level += usize::from(!self.one_in(3));
            let mut items = self.operator(&own, &mut signs);
            if !has_brackets && self.one_in(8) {
                (items, has_brackets) = (vec![Item::literal("("), own.clone(), Item::literal(")")], true);
            }
            if self.one_in(6) {
                items = vec![self.add(vec![items])];
            }
            alternatives.push(Alternative { items, level, ..Alternative::default() });
        }
        for members in alternatives.chunk_by_mut(|first, second| first.level == second.level) {
            let [left, right, none] = [Associativity::Left, Associativity::Right, Associativity::None].map(Some);
            // With one level and no `assoc`, the rule would be plain BNF.
            let unsaid = if level == 0 { left } else { None };
            members[self.random.usize(..members.len())].associativity = self.pick(&[unsaid, left, right, right, none]);
        }
        self.rule(&own).alternatives = alternatives;
    }

    fn operator(&mut self, own: &Item, signs: &mut Signs) -> Vec<Item> {
        let own = || own.clone();
        let mut before = || signs.before.pop().expect("there is a sign for each operator");
        let mut after = || signs.after.pop().expect("there are three signs for each operator");
        match self.random.u8(..14) {
            0..=2 => vec![before(), own()],
            3 | 4 => vec![own(), after()],
            5 => vec![own(), after(), own(), after(), own()],
            6 => vec![before(), own(), after(), own()],
            7 => vec![own(), after(), own(), after()],
            8 => {
                let separator = Some((after(), Trailing::Never));
                let arguments = Sequence { item: own(), least: 0, most: None, separator };
                vec![own(), after(), Item::Sequence(Box::new(arguments)), Item::literal(")")]
            }
            9 => vec![own(), Item::group(vec![vec![after()], vec![after()]]), own()],
            10 | 11 => vec![own(), Item::group(vec![vec![after(), own()]]).repeated(1, None)],
            _ => vec![own(), after(), own()],
        }
    }
}
