use super::Random;

/// Pieces of Lua, and near misses of them. NUL is not one, since `specs/lua.luif` lists it as a known difference.
#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "..", "...", "=", "==", "~=", "<", "-", "^", "#", "::", "//",
    " end ", " do ", " then ", " else ", " local ", " function ", " return ", " break ", " not ", " or ", " goto ",
    "[[", "]]", "[=[", "]=]", "[=", "--", "--[[", "--[==[", "--[[ ]]", "\"", "'", "\\", "\\255", "\\256", "\\\n",
    "0", "1.", ".5", "e", "1e5", "0x", "0xF", "p1", "x", "_", "é", " ", "\n", "\r", "\x0b", "\x01", "()", "(x)", "{}",
];

/// Makes small changes to Lua text. Its seed is fixed, so the same texts in the same order get the same changes.
pub struct LuaMutator {
    random: Random,
}

impl Default for LuaMutator {
    fn default() -> Self {
        Self { random: Random::new() }
    }
}

impl LuaMutator {
    /// `text` with a few characters deleted or replaced, or a fragment inserted; and the offset of that change.
    pub fn mutate(&mut self, text: &str) -> (String, usize) {
        let mut start = self.random.integer(0..=text.len() as u64) as usize;
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        // Most changes inside a word only give another word.
        if self.random.percent(70) {
            start = text[..start].trim_end_matches(char::is_alphabetic).len();
        }
        let deleted = if self.random.percent(50) { self.random.integer(1..=6) as usize } else { 0 };
        let inserted = if deleted == 0 || self.random.percent(50) { self.random.pick(FRAGMENTS) } else { "" };
        let end = text[start..].char_indices().nth(deleted).map_or(text.len(), |(offset, _)| start + offset);
        ([&text[..start], inserted, &text[end..]].concat(), start)
    }
}
