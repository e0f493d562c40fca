use luif_benches::comparisons::COMPARISONS;
use luif_benches::inputs;

const SIZE: usize = 100_000;

#[test]
fn inputs_are_repeatable_and_close_to_their_size() {
    for comparison in COMPARISONS {
        let (name, text) = (comparison.name, (comparison.generate)(SIZE));
        assert!(text == (comparison.generate)(SIZE), "{name}");
        assert!((SIZE..SIZE + 10_000).contains(&text.len()), "{name}");
    }
}

#[test]
fn turtle_and_xml_use_the_breadth_of_their_syntax() {
    let turtle = inputs::turtle(SIZE);
    for syntax in ["\"@en", "^^", "\"\"\"", ", ", "[\n", "( ", "_:", "\n# "] {
        assert!(turtle.contains(syntax), "{syntax}");
    }
    let xml = inputs::xml(SIZE);
    for syntax in ["<!--", "<![CDATA[", "<?index", "&amp;", "&#x", "/>"] {
        assert!(xml.contains(syntax), "{syntax}");
    }
}
