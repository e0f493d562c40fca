//! What rustc shows for a bad call of `luif!`. `TRYBUILD=overwrite` records a change.

#[test]
fn errors_point_at_what_the_user_wrote() {
    let grammar = "list ::= item (',' itme)*\nitem ::= [a-z]";
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/broken.ebnf"), grammar).unwrap();
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*.rs");
}
