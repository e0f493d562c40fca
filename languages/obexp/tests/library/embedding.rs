//! Bindings, and taking results apart.

use obexp::{Error, ErrorKind, Interpreter, Ob, Primitive, Shape};

fn value(text: &str) -> Ob {
    Interpreter::new().evaluate("test.ob", text).unwrap()
}

#[test]
fn a_binding_sees_those_before_it_and_keeps_its_value() {
    let mut interpreter = Interpreter::new();
    for binding in ["x=p", "y = `^x", "x = ^x :: q"] {
        interpreter.define("binding", binding).unwrap();
    }
    assert_eq!(interpreter.evaluate("test.ob", "[^x, ^y, x]").unwrap(), value("[p :: q, `p, x]"));
}

#[test]
fn a_binding_that_fails_binds_nothing() {
    let mut interpreter = Interpreter::new();
    assert_eq!(interpreter.define("binding", "x = `^x").unwrap_err().kind(), ErrorKind::Unbound);
    assert_eq!(interpreter.evaluate("test.ob", "^x").unwrap_err().kind(), ErrorKind::Unbound);
}

#[test]
fn a_part_of_any_result_can_be_bound() {
    let Shape::Pair(_, rest) = value("[p, q, r]").shape() else { panic!("a list is a pair") };
    let mut interpreter = Interpreter::new();
    interpreter.bind("rest", rest.clone()).unwrap();
    assert_eq!(interpreter.evaluate("test.ob", "r :: .D(^rest, [q, r])").unwrap(), value("r :: .A"));
    for name in ["", "^rest", "two words", " rest", "2"] {
        assert_eq!(interpreter.bind(name, rest.clone()).unwrap_err().kind(), ErrorKind::Syntax, "for {name}");
    }
}

#[test]
fn a_shape_is_the_outermost_layer() {
    assert_eq!(value(".self").shape(), Shape::Primitive(Primitive::Itself));
    assert_eq!(Primitive::Itself.to_string(), ".SELF");
    assert_eq!(value("p").shape(), Shape::Lindy("p"));
    assert_eq!(value("``p").shape(), Shape::Enclosure(value("`p")));
    assert_eq!(value("[p, q]").shape(), Shape::Pair(value("p"), value("[q]")));
}

#[test]
fn obs_compare_by_structure() {
    assert_eq!(value(".B [r, p, q]"), value("[p, q]"));
    assert_ne!(value("p :: q"), value("q :: p"));
    for (text, is_equal) in [("[p] :: [p]", true), ("[p] :: [q]", false)] {
        assert!(matches!(value(text).shape(), Shape::Pair(first, second) if (first == second) == is_equal));
    }
}

#[test]
fn everything_can_cross_threads() {
    let interpreter = Interpreter::new();
    let outcome: Result<Ob, Error> =
        std::thread::scope(|scope| scope.spawn(|| interpreter.evaluate("test.ob", "f p")).join().unwrap());
    assert_eq!(format!("{:?}", outcome.unwrap()), "Ob(f :: p)");
}
