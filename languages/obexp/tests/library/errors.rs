//! The place, the cause and the help of errors.

use obexp::{ErrorKind, Interpreter};

use crate::run;

#[test]
fn each_error_has_its_place_cause_and_help() {
    for (text, line, help) in [
        ("p\n  .SLEF", "2:3: unknown primitive `.SLEF`", "did you mean `.SELF`?"),
        (".CAR p", "1:1: unknown primitive `.CAR`", ".NIL .A .B .C .D .E .SELF .ARG .EV"),
        ("é ^list", "1:3: nothing is bound to `^list`", "`--bind list=EXP`"),
        ("p (* (* *)", "1:3: this comment is never closed", "comments nest"),
        ("f()", "1:3: expected an expression, found `)`", "the empty list is `[]`"),
        ("[p,]", "1:4: expected an expression, found `]`", "remove the last `,`"),
        ("[p : q]", "1:6: expected `]`, found `q`", "`a :: b`"),
        ("p : q", "1:3: expected", "`a :: b`"),
        ("(p, q)", "1:3: expected", "commas belong in a list"),
        ("p *)", "1:3: expected", "no `(*` to close"),
        ("# remark", "1:1: expected", "`(* like this *)`"),
        (". A", "1:1: expected", "right after the dot"),
        ("^ x", "1:1: expected", "right after the caret"),
        ("’p", "1:1: expected", "plain apostrophe"),
        ("'p'", "1:4: expected", "no closing mark"),
        ("\"p\"", "1:1: expected", "no strings"),
        ("caf%C3%A9", "1:4: expected", "write the character itself"),
        ("42", "1:1: expected", "starts with a letter"),
        ("\u{1b}[1mp", "1:1: expected", "colour code"),
        ("p\0q\0", "1:2: expected", "UTF-16"),
        ("p \u{feff}q", "1:3: expected", "byte-order mark"),
    ] {
        let error = run(text).unwrap_err();
        assert!(error.to_string().starts_with(&format!("test.ob:{line}")), "for {text}: {error}");
        assert!(error.help().is_some_and(|given| given.contains(help)), "for {text}: {:?}", error.help());
    }
}

#[test]
fn a_near_binding_is_suggested() {
    let mut interpreter = Interpreter::new();
    interpreter.define("binding", "reverse = .NIL").unwrap();
    let error = interpreter.evaluate("test.ob", "^revrese p").unwrap_err();
    assert_eq!((error.help(), error.span().unwrap().range()), (Some("did you mean `^reverse`?"), 0..8));
}

#[test]
fn the_first_bad_name_is_reported_before_anything_runs() {
    assert_eq!(run("(.SELF :: .ARG) p :: .F :: ^x").unwrap_err().kind(), ErrorKind::UnknownPrimitive);
    assert_eq!(run("(.SELF :: .ARG) p :: ^x :: .F").unwrap_err().kind(), ErrorKind::Unbound);
}

#[test]
fn the_drawing_is_the_same_for_all_line_ends_and_a_byte_order_mark() {
    let expected = "\
error: expected an expression, found end of input
 --> test.ob:2:4
  |
1 | f [p,
  |   - this `[` is never closed
2 |  q,
  |    ^";
    for text in ["f [p,\n q,", "\u{feff}f [p,\r\n q,", "f [p,\r q,"] {
        let drawn = run(text).unwrap_err().render(false);
        assert_eq!(drawn.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"), expected, "for {text:?}");
    }
}

#[test]
fn a_long_line_gives_a_short_drawing_with_the_right_column() {
    for names in [1000, 100_000] {
        let drawn = run(&format!("[{} !{}", "名 ".repeat(names), " p".repeat(names))).unwrap_err().render(false);
        assert!(drawn.contains(&format!("test.ob:1:{}", 2 * names + 3)) && drawn.len() < 1000, "{drawn}");
    }
}

#[test]
fn any_text_gives_an_ob_or_a_drawing_of_its_place() {
    let long = "名".repeat(70);
    let pieces = [
        "(", ")", "[", "]", "(*", "*)", ",", ":", "'", ".", "^", "p", " ", "\t", "\r", "\n", "\u{feff}", "\u{301}",
        &long,
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        match run(&text) {
            Ok(printed) => assert_eq!(run(&printed).unwrap(), printed),
            Err(error) => {
                let (line, drawn) = (error.to_string(), error.render(false));
                let place = line.split_once(": ").unwrap().0;
                assert!(drawn.contains(&format!("--> {place}\n")), "for {text:?}, not at {place}:\n{drawn}");
            }
        }
    }
}
