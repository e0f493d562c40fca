//! The grammar has one tree for each script.

use luif::{ErrorKind, Options};
use luif_generated::lexicomb::parse_script_with;

#[test]
fn no_short_block_is_ambiguous() {
    const PIECES: [&str; 9] = ["a b", "c", "c[0]", "\n", ";", ":= d", "return", "? e {}", "{}"];
    const LENGTH: u32 = 5;

    let options = Options::new().strict(true);
    let mut accepted = 0;
    for number in 0..PIECES.len().pow(LENGTH) {
        let pieces = (0..LENGTH).map(|place| PIECES[number / PIECES.len().pow(place) % PIECES.len()]);
        let script = format!("{{ {} }}", pieces.collect::<Vec<_>>().join(" "));
        match parse_script_with(&script, &options) {
            Ok(_) => accepted += 1,
            Err(error) => assert_ne!(error.kind(), ErrorKind::Ambiguous, "{script:?}: {error}"),
        }
    }
    assert!(accepted > 1000, "only {accepted} blocks are valid");
}
