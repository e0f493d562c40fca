use std::ops::RangeInclusive;

use super::{Frame, Random};

/// Indented JSON that is mostly strings, like the timeline of a social network.
pub fn json_strings(size: usize) -> String {
    let frame = Frame { header: "{\"timeline\": [\n", separator: ",\n", footer: "]}" };
    frame.fill(size, message)
}

/// Compact JSON that is mostly long decimals, like the outline of a country in GeoJSON.
pub fn json_numbers(size: usize) -> String {
    let frame = Frame { header: r#"{"type":"Polygon","coordinates":["#, separator: ",", footer: "]}" };
    frame.fill(size, |random| format!("[{}]", random.several(10..=200, position).join(",")))
}

fn position(random: &mut Random) -> String {
    let longitude = random.real(-140.0..-50.0);
    let latitude = random.real(42.0..83.0);
    format!("[{longitude:.15},{latitude:.15}]")
}

fn message(random: &mut Random) -> String {
    let client = format!(r#"<a href=\"{}\">{}</a>"#, random.url(), random.word());
    let topics = random.several(0..=2, topic);
    let links = random.several(0..=2, |random| quoted(&random.url()));
    object([
        ("id", random.bits(59).to_string()),
        ("body", sentence(random, 8..=25)),
        ("client", quoted(&client)),
        ("shortened", "false".to_owned()),
        ("from", author(random)),
        ("mentions", object([("keywords", array(&topics)), ("urls", array(&links))])),
        ("forward_count", random.integer(0..=999).to_string()),
        ("lang", quoted("en")),
    ])
}

fn author(random: &mut Random) -> String {
    object([
        ("id", random.bits(31).to_string()),
        ("name", sentence(random, 2..=2)),
        ("handle_name", quoted(&random.word())),
        ("description", sentence(random, 3..=20)),
        ("subscriber_count", random.integer(0..=99_999).to_string()),
        ("official", random.percent(10).to_string()),
        ("avatar_image_url", quoted(&random.url())),
        ("home_town", "null".to_owned()),
    ])
}

fn topic(random: &mut Random) -> String {
    let offsets = [0..=70, 70..=140].map(|range| random.integer(range).to_string());
    object([("word", quoted(&random.word())), ("offsets", array(&offsets))])
}

fn sentence(random: &mut Random, words: RangeInclusive<u64>) -> String {
    let words = random.several(words, |random| match random.integer(1..=100) {
        1..=82 => random.word(),
        83..=94 => "今日は良い天気だ".to_owned(),
        _ => random.pick(&[r#"\"a\""#, r"\n", "ñ🌍"]).to_owned(),
    });
    quoted(&words.join(" "))
}

fn quoted(escaped: &str) -> String {
    format!("\"{escaped}\"")
}

fn object<const COUNT: usize>(members: [(&str, String); COUNT]) -> String {
    let members = members.map(|(key, value)| format!("\"{key}\": {value}"));
    format!("{{{}}}", indented(&members))
}

fn array(elements: &[String]) -> String {
    format!("[{}]", indented(elements))
}

fn indented(items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    format!("\n  {}\n", items.join(",\n").replace('\n', "\n  "))
}
