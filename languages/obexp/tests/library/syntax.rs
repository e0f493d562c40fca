//! Each rule of the grammar, and its interpretation. Applying lindies records how the operands were grouped.

use luif_generated::obexp as grammar;
use obexp::ErrorKind;

use crate::{check, run};

#[track_caller]
fn check_rejected(texts: &[&str]) {
    for text in texts {
        assert_eq!(run(text).map_err(|error| error.kind()), Err(ErrorKind::Syntax), "for {text}");
    }
}

#[test]
fn a_lindy_is_an_ncname_without_dots() {
    for name in ["x", "Up2", "_", "well-known_name-", "λόγος", "名前", "e\u{301}", "l·l", "𝒳", "NIL"] {
        check(&[(name, name)]);
    }
    check(&[("pre.B", "pre :: `.B"), (".D(up, Up)", ".B"), (".D(A, .A)", ".B")]);
    check_rejected(&["2x", "-x", "\u{301}e", "x×y", "x:y", "x%41", "x \u{feff}y"]);
}

#[test]
fn primitives_ignore_case() {
    check(&[(
        "[.nil, .a, .b, .c, .d, .e, .Self, .aRg, .ev :]",
        ".NIL :: .A :: .B :: .C :: .D :: .E :: .SELF :: .ARG :: .EV",
    )]);
}

#[test]
fn space_is_free_except_inside_a_term() {
    check(&[
        ("p::q", "p :: q"),
        ("\u{feff} p\t::\r\nq\u{a0}::\u{1680}r\n", "p :: q :: r"),
        ("[ p , q : ]", "p :: q"),
        ("` p", "`p"),
        (".E.E.A", "``.A"),
        ("pq", "pq"),
    ]);
    check_rejected(&[". A", "^ x", "p : : q", "", " \n"]);
}

#[test]
fn comments_nest_and_count_as_space() {
    check(&[
        ("p(**)q", "p :: q"),
        ("(* 1 (* 2 (* 3 *) *) (* 2 *)\n *) p", "p"),
        ("(* 1 *) p (* 2 *) q (* 3 *)", "p :: q"),
        ("(*** ) ( * \"'é ***) p", "p"),
        ("(*) still inside *) p", "p"),
        ("(* (*) *) *) p", "p"),
        ("((* 1 *)p(* ( *))", "p"),
    ]);
    check_rejected(&["(*) p", "(* (* *) p", "(* *) *) p", "(* (*) *) p", "(* alone *)"]);
}

#[test]
fn the_three_marks_are_one() {
    check(&[("‵p", "`p"), ("'p", "`p"), ("`p", "`p"), (".D('‵p, ``p)", ".A")]);
}

#[test]
fn list_forms() {
    check(&[
        ("[]", ".NIL"),
        ("[p]", "p :: .NIL"),
        ("[p :: q, r s]", "(p :: q) :: (r :: s) :: .NIL"),
        ("[p :]", "p"),
        ("[p, q :]", "p :: q"),
        ("[[], [[p]] :]", ".NIL :: (p :: .NIL) :: .NIL"),
    ]);
    check_rejected(&["[:]", "[,]", "[p,]", "[p, :]", "[p ::]", "[p : q]", "[p"]);
}

#[test]
fn a_function_form_takes_its_operands_from_the_left() {
    check(&[
        ("f(p)", "f :: p"),
        ("f(p, q, r)", "((f :: p) :: q) :: r"),
        ("f(p)(q)", "(f :: p) :: q"),
        ("f[p, q :]", "f :: p :: q"),
        ("f[p :](q)[]", "((f :: p) :: q) :: `.NIL"),
    ]);
    check_rejected(&["f()", "f(p,)", "f(p :)"]);
}

#[test]
fn an_obap_form_does_too() {
    check(&[
        ("((p))", "p"),
        ("(f g)(p, q)", "((f :: g) :: p) :: q"),
        ("(.B)[p, q]", "q :: .NIL"),
        ("[](p)", "p"),
        ("[f :][p :]", "f :: p"),
    ]);
    check_rejected(&["()", "(p, q)"]);
}

#[test]
fn a_mark_encloses_the_result_of_one_form() {
    check(&[
        ("`f(p)", "`(f :: p)"),
        ("`(.B)(p :: q)", "`q"),
        ("``[p]", "``(p :: .NIL)"),
        ("`f p", "f"),
        ("`p :: q", "`p :: q"),
    ]);
    check_rejected(&["`", "p`"]);
}

#[test]
fn juxtaposition_groups_to_the_right() {
    check(&[
        (".A .B [p, q]", "q"),
        ("(f) g p", "f :: g :: p"),
        ("f (p) q", "(f :: p) :: q"),
        ("f g (p) q", "f :: (g :: p) :: q"),
        (".A `(p) q", "p"),
    ]);
}

#[test]
fn pairs_are_loosest_and_group_to_the_right() {
    check(&[
        (".B(p :: q :: r)", "q :: r"),
        ("f p :: g q", "(f :: p) :: g :: q"),
        ("((p :: q) :: (r :: s))", "(p :: q) :: r :: s"),
    ]);
    check_rejected(&["p ::", ":: p", "p :: :: q", "p = q"]);
}

#[test]
fn a_result_is_not_evaluated_as_a_script() {
    check(&[(".A :: `(p :: q)", ".A :: `(p :: q)"), (".EV :: .ARG", ".EV :: .ARG")]);
}

/// Every short text of the characters that matter, against counting the depth from left to right.
#[test]
fn a_comment_ends_where_counting_says() {
    fn is_only_comments(mut rest: &[u8]) -> bool {
        let mut depth = 0;
        loop {
            (depth, rest) = match rest {
                [] => return depth == 0,
                [b'(', b'*', rest @ ..] => (depth + 1, rest),
                _ if depth == 0 => return false,
                [b'*', b')', rest @ ..] => (depth - 1, rest),
                [_, rest @ ..] => (depth, rest),
            };
        }
    }
    let mut texts = vec![String::from("(*")];
    for _ in 0..9 {
        texts = texts.iter().flat_map(|text| ['(', '*', ')'].map(|next| format!("{text}{next}"))).collect();
        for text in &texts {
            assert_eq!(grammar::tokens(text).next().is_none(), is_only_comments(text.as_bytes()), "for {text}");
        }
    }
}
