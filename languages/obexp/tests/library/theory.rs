//! The machine against the theory's equations, written as plain recursion on trees, for random obs.

use std::rc::Rc;

use obexp::{ErrorKind, Interpreter, Limits};

#[derive(Clone, PartialEq)]
enum Tree {
    Individual(&'static str),
    Enclosure(Rc<Tree>),
    Pair(Rc<Tree>, Rc<Tree>),
}

use Tree::{Enclosure, Individual, Pair};

const STEPS: u64 = 60;

fn enclose(inner: &Tree) -> Tree {
    Enclosure(Rc::new(inner.clone()))
}

fn pair(first: &Tree, second: &Tree) -> Tree {
    Pair(Rc::new(first.clone()), Rc::new(second.clone()))
}

fn is_trace(tree: &Tree) -> bool {
    match tree {
        Individual(name) => !name.starts_with('.'),
        Enclosure(_) => false,
        Pair(first, second) => is_trace(first) && is_trace(second),
    }
}

/// `None` when the steps run out.
fn apply(operator: &Tree, operand: &Tree, steps: &mut u64) -> Option<Tree> {
    *steps = steps.checked_sub(1)?;
    Some(match (operator, operand) {
        _ if is_trace(operator) && is_trace(operand) => pair(operator, operand),
        _ if is_trace(operator) => pair(operator, &enclose(operand)),
        (Enclosure(constant), _) => Tree::clone(constant),
        (Pair(..), _) => evaluate(operator, operand, operator, steps)?,
        (Individual(".A"), Pair(part, _) | Enclosure(part)) | (Individual(".B"), Pair(_, part)) => Tree::clone(part),
        (Individual(".NIL" | ".A" | ".B"), _) => operand.clone(),
        (Individual(".E"), _) => enclose(operand),
        (Individual(".C" | ".D"), _) => pair(operator, &pair(&enclose(operand), &Individual(".ARG"))),
        (Individual(_), _) => pair(&enclose(operator), &enclose(operand)),
    })
}

fn evaluate(script: &Tree, operand: &Tree, part: &Tree, steps: &mut u64) -> Option<Tree> {
    *steps = steps.checked_sub(1)?;
    let mut value = |part: &Tree| evaluate(script, operand, part, steps);
    Some(match part {
        Enclosure(constant) => Tree::clone(constant),
        Individual(".SELF") => script.clone(),
        Individual(".ARG") => operand.clone(),
        Individual(_) => part.clone(),
        Pair(head, tail) => match (&**head, &**tail) {
            (Individual(".C"), Pair(first, second)) => pair(&value(first)?, &value(second)?),
            (Individual(".D"), Pair(first, second)) => {
                Individual(if value(first)? == value(second)? { ".A" } else { ".B" })
            }
            (Individual(".EV"), _) => value(tail).and_then(|again| value(&again))?,
            _ => apply(&value(head)?, &value(tail)?, steps)?,
        },
    })
}

fn random_tree(random: &mut fastrand::Rng, depth: u32) -> Tree {
    const INDIVIDUALS: [&str; 11] = [".NIL", ".A", ".B", ".C", ".D", ".E", ".SELF", ".ARG", ".EV", "p", "q"];
    match random.u32(0..6) {
        0 if depth > 0 => enclose(&random_tree(random, depth - 1)),
        1..=3 if depth > 0 => pair(&random_tree(random, depth - 1), &random_tree(random, depth - 1)),
        _ => Individual(INDIVIDUALS[random.usize(..INDIVIDUALS.len())]),
    }
}

/// With every parenthesis, unlike the printer.
fn spell(tree: &Tree) -> String {
    match tree {
        Individual(name) => (*name).to_owned(),
        Enclosure(inner) => format!("('{})", spell(inner)),
        Pair(first, second) => format!("({}::{})", spell(first), spell(second)),
    }
}

#[test]
fn results_and_steps_are_those_of_the_equations() {
    let mut limits = Limits::default();
    limits.max_steps = STEPS;
    let interpreter = Interpreter::with_limits(limits);
    let mut random = fastrand::Rng::with_seed(1);
    let mut unfinished = 0;
    for _ in 0..5000 {
        let (operator, operand) = (random_tree(&mut random, 5), random_tree(&mut random, 3));
        let text = format!("{}({})", spell(&operator), spell(&operand));
        let actual = interpreter.evaluate("random", &text).map_err(|error| error.kind());
        let expected = apply(&operator, &operand, &mut { STEPS })
            .map(|tree| interpreter.evaluate("expected", &spell(&tree)).unwrap());
        assert_eq!(actual, expected.ok_or(ErrorKind::Limit), "for {text}");
        match actual {
            Ok(ob) => assert_eq!(interpreter.evaluate("printed", &interpreter.print(&ob).unwrap()).unwrap(), ob),
            Err(_) => unfinished += 1,
        }
    }
    assert!((100..2500).contains(&unfinished), "{unfinished} did not end, so one outcome is hardly tested");
}
