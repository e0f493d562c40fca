//! Each line of the definitions of application and of scripts.

use obexp::Interpreter;

use crate::check;

#[test]
fn a_trace_records_a_trace_as_it_is() {
    check(&[("f p", "f :: p"), ("(f :: g)((p :: q) :: r)", "(f :: g) :: (p :: q) :: r")]);
}

#[test]
fn a_trace_encloses_any_other_operand() {
    check(&[
        ("f .EV", "f :: `.EV"),
        ("f `p", "f :: ``p"),
        ("f [p]", "f :: `(p :: .NIL)"),
        ("(f :: g)(`p :: q)", "(f :: g) :: `(`p :: q)"),
    ]);
}

#[test]
fn a_list_of_lindies_is_a_script_and_no_trace() {
    check(&[("[f] p", "f :: `.NIL")]);
}

#[test]
fn an_enclosure_is_a_constant() {
    check(&[("(`(.A :: .ARG)) p", ".A :: .ARG")]);
}

#[test]
fn the_selectors() {
    check(&[
        (".A(p :: q)", "p"),
        (".B(p :: q)", "q"),
        (".A ``p", "`p"),
        (".B ``p", "``p"),
        (".A p :: .A .EV", "p :: .EV"),
        (".B p :: .B .EV", "p :: .EV"),
    ]);
}

#[test]
fn the_other_primitives() {
    check(&[
        (".NIL `p", "`p"),
        (".E [p]", "`(p :: .NIL)"),
        (".C `p", ".C :: ``p :: .ARG"),
        (".C(.ARG, .SELF)", ".ARG :: .SELF"),
        (".D `p", ".D :: ``p :: .ARG"),
        (".D(`(p :: q), .E f)", ".B"),
        (".D(`(p :: q), .E p q)", ".A"),
        (".SELF p", "`.SELF :: `p"),
        (".ARG .A", "`.ARG :: `.A"),
        (".EV `p", "`.EV :: ``p"),
    ]);
}

#[test]
fn the_leaves_of_a_script() {
    check(&[
        ("(.NIL :: `.ARG) p", ".ARG"),
        ("(.NIL :: .SELF) p", ".NIL :: .SELF"),
        ("(.NIL :: .ARG) p", "p"),
        ("(.NIL :: q) p", "q"),
        ("(.NIL :: .EV) p", ".EV"),
    ]);
}

#[test]
fn the_special_forms_of_a_script() {
    check(&[
        ("(.C :: .ARG :: .E :: .ARG) p", "p :: `p"),
        ("(.D :: .ARG :: p) p", ".A"),
        ("(.D :: .ARG :: p) q", ".B"),
        ("(.EV :: `(.E :: .ARG)) p", "`p"),
        ("(.EV :: .ARG) .SELF", ".EV :: .ARG"),
    ]);
}

#[test]
fn a_form_is_special_only_as_it_is_written() {
    check(&[
        ("(.D :: `(p :: q)) r", ".D :: `(p :: q) :: .ARG"),
        ("(`.C :: p :: q) r", ".C :: `(p :: q) :: .ARG"),
        ("(`.EV :: .ARG) p", "`.EV :: `p"),
    ]);
}

#[test]
fn an_inner_script_has_its_own_self_and_operand() {
    check(&[("(.C :: (`(.C :: .ARG :: .SELF) :: q) :: .ARG) p", "(q :: .C :: .ARG :: .SELF) :: p")]);
}

#[test]
fn a_script_can_recurse() {
    let mut interpreter = Interpreter::new();
    let each = "each = .EV :: (.D :: .ARG :: .NIL) :: `(.NIL :: .C :: (f :: .A :: .ARG) :: .SELF :: .B :: .ARG)";
    interpreter.define("each", each).unwrap();
    let value = |text| interpreter.evaluate("test.ob", text).unwrap();
    assert_eq!(value("^each [p, q, r]"), value("[f p, f q, f r]"));
}

#[test]
fn the_combinators_obey_their_laws() {
    // S(f, g) builds the script `(`f :: .ARG) :: `g :: .ARG`, one operand at a time.
    let mut interpreter = Interpreter::new();
    interpreter.define("call", "call = .C :: (.E :: .ARG) :: `.ARG").unwrap();
    interpreter.define("S", "S = .C :: `.C :: .C :: (.E :: ^call) :: `^call").unwrap();
    let value = |text| interpreter.evaluate("test.ob", text).unwrap();
    assert_eq!(value("^S(p, q, r)"), value("p(r, q r)"));
    assert_eq!(value("^S(.E, .E, [`p])"), value(".NIL [`p]"));
    assert_eq!(value("^S(.C, .NIL, .ARG)"), value(".ARG :: .ARG"));
}
