use super::{Frame, Random};

const PROLOG: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="catalogue.xsl"?>
<catalogue xmlns="https://example.com/catalogue" xmlns:dc="http://purl.org/dc/elements/1.1/">
"#;

/// An indented XML 1.0 catalogue that mixes records with marked-up prose. It has no DTD.
pub fn xml(size: usize) -> String {
    let frame = Frame { header: PROLOG, separator: "\n", footer: "\n</catalogue>\n" };
    frame.fill(size, book)
}

fn book(random: &mut Random) -> String {
    let mut children = vec![format!("<dc:title>{}</dc:title>", text(random, 7))];
    children.extend(random.several(1..=3, author));
    children.push(format!("<dc:date>{}</dc:date>", random.date()));
    let currency = random.pick(&["EUR", "USD", "JPY"]);
    let price = random.real(1.0..200.0);
    children.push(format!("<price currency='{currency}'>{price:.2}</price>"));
    children.push(parent("summary", "", &random.several(1..=3, paragraph)));
    children.extend(random.several(0..=2, extra));

    let number = random.bits(31);
    let language = random.pick(&["en", "de", "fr", "ja"]);
    let attributes = format!(r#" id="book{number}" xml:lang="{language}""#);
    format!("  {}", indented(&parent("book", &attributes, &children)))
}

fn author(random: &mut Random) -> String {
    let role = random.pick(&["writer", "editor", "translator"]);
    let names = ["given", "family"].map(|name| format!("<{name}>{}</{name}>", random.word()));
    parent("author", &format!(r#" role="{role}""#), &names)
}

fn paragraph(random: &mut Random) -> String {
    let runs = random.several(1..=4, |random| match random.integer(1..=100) {
        1..=75 => text(random, 15),
        76..=90 => format!("<em>{}</em>", text(random, 3)),
        _ => format!(r#"<a href="{}">{}</a>"#, random.url(), text(random, 3)),
    });
    format!("<p>{}</p>", runs.join(" "))
}

fn extra(random: &mut Random) -> String {
    let words = random.several(3..=10, Random::word).join(" ");
    match random.integer(1..=100) {
        1..=60 => format!(r#"<cover href="{}?size=2&amp;crop=1" alt="{words}"/>"#, random.url()),
        61..=80 => format!("<!-- {words} -->"),
        81..=93 => format!("<sample><![CDATA[if (a[0] < b && c) {{ {words} }}]]></sample>"),
        _ => format!("<?index {words}?>"),
    }
}

fn text(random: &mut Random, most_words: u64) -> String {
    let specials = ["&amp;", "&lt;", "&quot;a&quot;", "caf&#233;", "&#x2014;", "größer", "図書館"];
    random.prose(2..=most_words, 6, &specials)
}

fn parent(name: &str, attributes: &str, children: &[String]) -> String {
    let content = indented(&children.join("\n"));
    format!("<{name}{attributes}>\n  {content}\n</{name}>")
}

fn indented(lines: &str) -> String {
    lines.replace('\n', "\n  ")
}
