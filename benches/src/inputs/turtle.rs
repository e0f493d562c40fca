use super::{Frame, Random};

const DIRECTIVES: &str = "\
# A catalogue of publications.
@prefix : <https://example.com/catalogue/> .
@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
PREFIX schema: <https://schema.org/>

";

/// A Turtle 1.1 catalogue in which each subject has a list of properties.
pub fn turtle(size: usize) -> String {
    let frame = Frame { header: DIRECTIVES, separator: "\n\n", footer: "\n" };
    frame.fill(size, statement)
}

fn statement(random: &mut Random) -> String {
    let comment = if random.percent(15) {
        format!("# {}\n", random.several(3..=10, Random::word).join(" "))
    } else {
        String::new()
    };
    let subject = resource(random);
    let class = random.pick(&["schema:Book", "schema:Article", "foaf:Document"]);
    let properties = random.several(3..=10, property).join(" ;\n    ");
    format!("{comment}{subject} a {class} ;\n    {properties} .")
}

fn property(random: &mut Random) -> String {
    match random.integer(1..=100) {
        1..=20 => format!("rdfs:label {}", random.several(1..=3, label).join(", ")),
        21..=32 => format!("dcterms:description \"{}\"", text(random, 25)),
        33..=34 => format!("rdfs:comment \"\"\"{}\n{}\"\"\"", text(random, 15), text(random, 15)),
        35..=54 => format!("dcterms:references {}", random.several(1..=4, resource).join(", ")),
        55..=62 => format!("<https://example.com/terms#{}> <{}>", random.word(), random.url()),
        63..=72 => format!("dcterms:issued \"{}\"^^xsd:date", random.date()),
        73..=78 => format!("schema:numberOfPages {}", random.integer(1..=2000)),
        79..=82 => format!("schema:price {:.2}", random.real(0.0..200.0)),
        83..=84 => format!(":score {:.3e}", random.real(-5000.0..5000.0)),
        85..=87 => format!("schema:isAccessibleForFree {}", random.percent(50)),
        88..=95 => format!("dcterms:creator {}", person(random)),
        _ => format!(":chapters ( {} )", random.several(0..=5, resource).join(" ")),
    }
}

fn resource(random: &mut Random) -> String {
    let (name, number) = (random.word(), random.integer(0..=9999));
    match random.integer(1..=100) {
        1..=75 => format!(":{name}{number}"),
        76..=95 => format!("<https://example.com/resource/{name}/{number}>"),
        _ => format!("_:node{number}"),
    }
}

fn person(random: &mut Random) -> String {
    let (name, mailbox) = (text(random, 3), random.word());
    let properties = [
        "a foaf:Person".to_owned(),
        format!("foaf:name \"{name}\""),
        format!("foaf:mbox <mailto:{mailbox}@example.com>"),
    ];
    format!("[\n        {}\n    ]", properties.join(" ;\n        "))
}

fn label(random: &mut Random) -> String {
    let language = random.pick(&["en", "en-GB", "de", "fr", "ja"]);
    format!("\"{}\"@{language}", text(random, 5))
}

fn text(random: &mut Random, most_words: u64) -> String {
    let specials = ["größer", "図書館", r#"\"a\""#, r"\n", r"caf\u00E9"];
    random.prose(2..=most_words, 6, &specials)
}
