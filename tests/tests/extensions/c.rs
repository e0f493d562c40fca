//! `specs/c.luif` tells declarations from expressions as C's rules of scope do.

use luif::Walk;
use luif_generated::{CDeclarations, c};

/// `D` for each declaration in a block, and `E` for each expression statement.
fn outline(program: &str) -> String {
    struct Outline(String);

    impl<'tree, 'input: 'tree> c::Visitor<'tree, 'input> for Outline {
        fn enter_block_item(&mut self, item: &'tree c::BlockItem<'input>) -> Walk {
            if matches!(item, c::BlockItem::Declaration(..)) {
                self.0.push('D');
            }
            Walk::Children
        }

        fn enter_statement(&mut self, statement: &'tree c::Statement<'input>) -> Walk {
            if matches!(statement, c::Statement::Expression { .. }) {
                self.0.push('E');
            }
            Walk::Children
        }
    }

    let program = format!("typedef int T; {program}");
    let tree =
        c::parse(&program, CDeclarations::default()).unwrap_or_else(|error| panic!("{}", error.render("c", &program)));
    let mut outline = Outline(String::new());
    tree.walk(&mut outline);
    outline.0
}

#[test]
fn a_name_is_a_type_only_where_a_typedef_is_visible() {
    assert_eq!(outline("void f(void) { T(p); f(p); T * q; p * q; }"), "DEDE");
    assert_eq!(outline("void f(void) { { int T; T * q; } T * q; }"), "DED");
    assert_eq!(outline("void f(void) { { int typedef U, *V; V(p); } V(p); }"), "DDE");
    assert_eq!(outline("void f(void) { T T; T * q; }"), "DE");
    assert_eq!(outline("void f(void) { unsigned T; T * q; }"), "DE");
    assert_eq!(outline("void f(void) { enum { T }; T * q; }"), "DE");
}

#[test]
fn a_name_changes_its_meaning_at_the_end_of_its_declarator() {
    assert_eq!(outline("void f(void) { int T[sizeof((T)1)], n = T + 1; }"), "D");
    assert_eq!(outline("void f(void) { enum { T = (T)1, U = T + 1 }; }"), "D");
    assert_eq!(outline("typedef int U, V(U); void f(void) { V(p); }"), "D");
}

#[test]
fn parameters_are_visible_in_their_own_list_and_body() {
    assert_eq!(outline("void f(int T, int a[T]) { T * q; } void g(void) { T * q; }"), "ED");
    assert_eq!(outline("void f(int T); void g(void) { T * q; }"), "D");
    assert_eq!(outline("int (*f(int a))(int T) { T * q; }"), "D");
    assert_eq!(outline("int (*f(int T))(int a) { T * q; }"), "E");
    assert_eq!(outline("void f(void (*)(int a), int T) { T * q; }"), "E");
    assert_eq!(outline("void f(int (T), ...) { T * q; }"), "D");
    assert_eq!(outline("typedef void F(int p); int f(p, q) T p, q; { p * q; }"), "E");
}

#[test]
fn a_loop_has_a_scope_that_ends_with_its_body() {
    assert_eq!(outline("void f(void) { for (int T = 0;;) T * q; T * q; }"), "ED");
    assert_eq!(outline("void f(void) { for (int T;;) if (1) ; else T * q; T * q; }"), "EED");
    assert_eq!(outline("void f(void) { if (1) for (int T;;) ; else (T){1}; }"), "EE");
}

#[test]
fn members_tags_and_labels_are_apart_from_types() {
    assert_eq!(
        outline("typedef struct T { int T; T m : 2, : 1; } S; void f(S s) { T: s.T; goto T; T * q; m * q; }"),
        "EDE"
    );
}

#[test]
fn the_rest_of_c11() {
    let program = r#"
        # 1 "file.c"
        _Static_assert(sizeof(int) >= 2, "small" u8"int");
        _Alignas(8) _Atomic(int) a; int * _Atomic b; static _Thread_local const long double c = 0x1.8p-1L + .5e3f;
        _Noreturn void f(int n, int m[static const 3], int (*)[*], T (void)) {
            struct { int x[2]; } s = { .x[1] = L'\n', }; /* * */ // comment
            a = _Generic(c, T: 1, default: 2) ? a+++n : (T)-*m && ~n >> 2ull, sizeof (T) * n;
            switch (n) { case 1: do continue; while (0); default: break; }
            if (a) if (n) return; else a--;
        }"#;
    assert_eq!(outline(program), "DEE");
}

#[test]
fn a_type_where_a_value_belongs_is_an_error() {
    let error = c::parse("typedef int T; int n = 1 + T;", CDeclarations::default()).unwrap_err();
    assert_eq!((error.column(), error.found()), (28, Some("T")));
}
