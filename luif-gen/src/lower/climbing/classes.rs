//! Which classes a rule's trees fall into, and the classes of each operator's operands.
//!
//! The symbol of a class also includes those that pass to it. `(2, 2)` has all trees with nothing looser than 2;
//! `(1, 3)` has those whose `first` is at most 1 and whose `last` is exactly 3; and `(3, 1)` is its mirror.
//!
//! ```text
//!            (0,1)   (0,2) > (1,2)
//!              v               v
//!    (0,0) > (1,1)     >     (2,2)
//!              ^               ^
//!            (1,0)   (2,0) > (2,1)
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::MOST_PRODUCTIONS;
use super::continuations::Continuations;
use super::edges::Ends;
use super::operators::Operator;
use crate::model::Associativity;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    first: usize,
    last: usize,
    /// What its operators ended without, outside any enclosed operand.
    dangling: Continuations,
    /// Whether it starts with a prefix operator that yields to an infix one.
    starts_like_infix: bool,
    /// The flat run at its root, for as long as it could be an operand of that run.
    run: Option<Root>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Root {
    operator: usize,
    level: usize,
    is_left: bool,
}

/// An operator with operands of certain classes, and the class that this gives.
pub(super) struct Placement {
    pub(super) operator: usize,
    pub(super) class: Class,
    pub(super) left: Option<Vec<Class>>,
    pub(super) right: Option<(Vec<Class>, Continuations)>,
}

pub(super) struct Classes {
    loosest: usize,
    /// Every class, under its `first` and again under its `last`.
    by_first: Vec<BTreeSet<Class>>,
    by_last: Vec<BTreeSet<Class>>,
    count: usize,
    pub(super) placements: Vec<Placement>,
}

impl Class {
    fn forgetting_run(self) -> Self {
        let matters = |root: &Root| root.level >= if root.is_left { self.last } else { self.first };
        Self { run: self.run.filter(matters), ..self }
    }

    /// The class that it passes to.
    fn parent(self) -> Self {
        let first = self.first + usize::from(self.first <= self.last);
        let last = self.last + usize::from(self.last <= self.first);
        Self { first, last, ..self }.forgetting_run()
    }

    fn is_run_of(self, operator: usize) -> bool {
        self.run.is_some_and(|root| root.operator == operator)
    }
}

impl Classes {
    /// `None` if there are too many.
    pub(super) fn new(operators: &[Operator<'_>]) -> Option<Self> {
        let loosest = operators.iter().map(|operator| operator.level).max().unwrap_or(0);
        let none = vec![BTreeSet::new(); loosest + 1];
        let mut classes = Self { loosest, by_first: none.clone(), by_last: none, count: 0, placements: Vec::new() };
        loop {
            let known = classes.count;
            classes.placements.clear();
            for (index, operator) in operators.iter().enumerate() {
                for &ends in &operator.ends {
                    classes.place(index, operator, ends);
                }
                if classes.count.max(classes.placements.len()) > MOST_PRODUCTIONS {
                    return None;
                }
            }
            if classes.count == known {
                return Some(classes);
            }
        }
    }

    fn place(&mut self, index: usize, operator: &Operator<'_>, ends: Ends) {
        let level = operator.level;
        // The operands of each side, grouped by what they pass up.
        let (mut lefts, mut rights) = (BTreeMap::new(), BTreeMap::new());
        if ends.starts_with_operand {
            for &class in self.left_operands(operator).filter(|class| !class.is_run_of(index)) {
                let passed = (class.first.max(level), class.dangling, class.starts_like_infix);
                lefts.entry(passed).or_insert(Some(Vec::new())).get_or_insert_default().push(class);
            }
        } else {
            lefts.insert((0, Continuations::NONE, operator.yields_to_infix), None);
        }
        if ends.last_operand.is_some() {
            for &class in self.right_operands(operator).filter(|class| !class.is_run_of(index)) {
                let passed = (class.last.max(level), class.dangling);
                rights.entry(passed).or_insert(Some(Vec::new())).get_or_insert_default().push(class);
            }
        } else {
            rights.insert((0, Continuations::NONE), None);
        }
        let own = ends.last_operand.unwrap_or_default();
        let is_flat = operator.is_flat && ends.starts_with_operand && ends.last_operand.is_some();
        let run = (is_flat && operator.associativity != Associativity::None).then_some(Root {
            operator: index,
            level,
            is_left: operator.associativity == Associativity::Left,
        });
        for (&(first, on_left, starts_like_infix), left) in &lefts {
            for (&(last, on_right), right) in &rights {
                let dangling = own.and(on_left).and(on_right);
                let class = Class { first, last, dangling, starts_like_infix, run }.forgetting_run();
                self.add(class);
                let right = right.clone().map(|classes| (classes, own));
                self.placements.push(Placement { operator: index, class, left: left.clone(), right });
            }
        }
    }

    fn add(&mut self, mut class: Class) {
        while class.first.max(class.last) <= self.loosest && self.by_first[class.first].insert(class) {
            self.by_last[class.last].insert(class);
            self.count += 1;
            class = class.parent();
        }
    }

    fn left_operands(&self, operator: &Operator<'_>) -> impl Iterator<Item = &Class> {
        self.by_last[operator.left_bound()].iter().filter(|class| class.first >= class.last)
    }

    fn right_operands(&self, operator: &Operator<'_>) -> impl Iterator<Item = &Class> {
        let is_application = operator.is_application;
        let all = self.by_first[operator.right_bound()].iter().filter(|class| class.last >= class.first);
        all.filter(move |class| !(is_application && class.starts_like_infix))
    }

    /// The operands that stand between two signs of a run, and so keep both its bounds.
    pub(super) fn inside_run(&self, operator: &Operator<'_>) -> Vec<Class> {
        let level = operator.level;
        let mut classes: Vec<Class> = match operator.associativity {
            Associativity::Right => self.left_operands(operator).filter(|it| it.first <= level).copied().collect(),
            _ => self.right_operands(operator).filter(|it| it.last <= operator.left_bound()).copied().collect(),
        };
        classes.retain(|class| !(operator.is_application && class.starts_like_infix));
        classes
    }

    /// The classes that together have every tree.
    pub(super) fn whole(&self) -> Vec<Class> {
        self.by_first[self.loosest].iter().filter(|class| class.last == self.loosest).copied().collect()
    }

    /// Those of them that can stand before these continuations.
    pub(super) fn whole_without(&self, continuations: Continuations) -> Vec<Class> {
        self.whole().into_iter().filter(|class| !class.dangling.includes(continuations)).collect()
    }

    /// Each class, after those that pass to it, and with them.
    pub(super) fn tightest_first(&self) -> Vec<(Class, Vec<Class>)> {
        let mut included: BTreeMap<Class, Vec<Class>> = BTreeMap::new();
        for &class in self.by_first.iter().flatten() {
            included.entry(class).or_default();
            if class.first.min(class.last) < self.loosest {
                included.entry(class.parent()).or_default().push(class);
            }
        }
        let mut all: Vec<(Class, Vec<Class>)> = included.into_iter().collect();
        all.sort_by_key(|(class, _)| class.first + class.last);
        all
    }
}
