//! `luif doc`.

use std::collections::HashSet;

use crate::{Folder, SUMS, grammars_in_specs};

fn page(name: &str, grammar: &str) -> String {
    let folder = Folder::new();
    folder.write(name, grammar);
    folder.run(&format!("doc {name}")).success()
}

fn between<'page>(page: &'page str, start: &str, end: &str) -> Vec<&'page str> {
    page.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0).collect()
}

/// The words in the first diagram, in the order that they are drawn.
fn words(page: &str) -> Vec<String> {
    let texts = between(between(page, "<svg", "</svg>")[0], "<text", "</text>");
    texts.iter().map(|text| text.split_once('>').unwrap().1.trim().to_owned()).collect()
}

#[track_caller]
fn assert_links_work(page: &str) {
    let ids = between(page, " id=\"", "\"");
    let distinct: HashSet<&str> = ids.iter().copied().collect();
    assert_eq!(ids.len(), distinct.len());
    let targets: HashSet<&str> =
        between(page, "href=\"", "\"").iter().map(|it| it.strip_prefix('#').unwrap()).collect();
    assert_eq!(targets, distinct);
}

#[test]
fn each_shipped_grammar_has_a_page_whose_links_work() {
    for path in grammars_in_specs() {
        let page = Folder::new().output_for("doc", &path);
        assert_links_work(&page);
        assert_eq!(page.matches("<svg").count(), page.matches("<section id").count());
    }
}

#[test]
fn every_construct_is_drawn() {
    for (rule, expected) in [
        ("'a' 'b c'i [x-z] r\"y+\" '\\n'", "a|b␣c|any case|[x-z]|r&quot;y+&quot;|\\n"),
        ("'a'+ % ','", "a|,"),
        ("'a'* %% ','", "a|,|,"),
        ("'a'+ %$ ','", "a|,"),
        ("'a' ** 3 'b' ** 2..5 'c' ** 2..*", "a|3 times|b|2 to 5 times|c|2 or more times"),
        ("key:'a' [ 'b' ], name = Pair", "a|key:|b|hidden|as Pair"),
        ("[a-z] - 'q'", "[a-z]|except|q"),
        ("'1' || S '^' S, assoc = right", "1|level 1, tightest|S|^|S|right-associative|level 2, loosest"),
    ] {
        let mut drawn = words(&page("one.luif", &format!("S ::= {rule}")));
        let mut expected: Vec<&str> = expected.split('|').collect();
        drawn.sort();
        expected.sort_unstable();
        assert_eq!(drawn, expected, "{rule}");
    }
}

#[test]
fn the_way_back_of_a_loop_reads_from_right_to_left() {
    let drawn = words(&page("loop.luif", "S ::= ('a' 'b')+ % ('x' 'y')")).concat();
    assert!(drawn.contains("ab") && drawn.contains("yx"), "{drawn}");
}

#[test]
fn a_rule_has_its_comment_and_its_users() {
    let page =
        page("list.ebnf", "list ::= item (',' item)* | pair\npair ::= item item\n/** One `x`. */\nitem ::= #x78");
    let item = between(&page, "<section id=\"rule-item\">", "</section>")[0];
    assert!(item.contains("<p>One <code>x</code>.</p>"), "{item}");
    assert!(item.contains(r##"Used by <a href="#rule-list">list</a>, <a href="#rule-pair">pair</a></p>"##));
    assert_eq!(between(between(&page, "<nav", "</nav>")[0], "href=\"#rule-", "\""), ["item", "list", "pair"]);
}

#[test]
fn the_text_of_a_grammar_is_never_markup() {
    let grammar = "--- <u>a `<u>`\n--- - <u>\n--- ```\n--- </pre><u>\n\
        <u> ::= '</svg><u>' [x<u>] r\"<u>\" <a b> <a-b> a_b é\n\
        --- <u>\n | '\\u{202e}' '\u{202e}\u{1b}&lt;'\n\
        <a b> ~ 'a', display = '\"><u>'\n<a-b> ~ 'b'\na_b ~ 'c'\né ~ [d-f]+, keywords = soft\n:reserved ~ '<u>'";
    let page = page("a&b.luif", grammar);
    assert!(!page.contains("<u>") && !page.contains(['\u{202e}', '\u{1b}']));
    assert!(page.contains("<title>a&amp;b.luif</title>") && page.contains("&amp;lt;"));
    assert_links_work(&page);
}

#[test]
fn nested_separators_do_not_double_the_page() {
    let nested = (0..12).fold("'z'".to_owned(), |inner, _| format!("('a'+ %% {inner})"));
    assert!(words(&page("deep.luif", &format!("S ::= {nested}"))).len() < 40);
}

#[test]
fn a_file_gets_what_standard_output_would() {
    let folder = Folder::new();
    folder.run("doc sums.luif -o site/sums.html").success();
    assert_eq!(folder.read("site/sums.html"), folder.run("doc ./sums.luif").success());
    folder.run("doc sums.luif -o sums.luif").assert_says(2, "is the grammar itself");
    assert_eq!(folder.read("sums.luif"), SUMS);
}
