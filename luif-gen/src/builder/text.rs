//! The LUIF that a builder writes.

use super::Item;

/// Some LUIF, and the first name in it that LUIF cannot write.
#[derive(Clone, Debug, Default)]
pub(super) struct Text {
    pub(super) luif: String,
    pub(super) bad_name: Option<String>,
}

impl Text {
    pub(super) fn of(luif: &str) -> Self {
        Self::default().then(luif)
    }

    pub(super) fn then(mut self, luif: &str) -> Self {
        self.luif.push_str(luif);
        self
    }

    pub(super) fn join(self, other: Self) -> Self {
        let joined = self.then(&other.luif);
        Self { bad_name: joined.bad_name.or(other.bad_name), ..joined }
    }

    pub(super) fn checked(self, name: &str, is_valid: bool) -> Self {
        Self { bad_name: self.bad_name.or_else(|| (!is_valid).then(|| name.to_owned())), ..self }
    }

    pub(super) fn name(self, name: &str) -> Self {
        let is_word = |word: &str| !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "_-".contains(it));
        let is_valid = name.split(' ').all(is_word) && name.contains(|it: char| it.is_alphanumeric() || it == '_');
        self.checked(name, is_valid).then("<").then(name).then(">")
    }

    pub(super) fn identifier(self, name: &str) -> Self {
        let is_valid = name.starts_with(|it: char| it.is_alphabetic() || it == '_')
            && name.chars().all(|it| it.is_alphanumeric() || it == '_');
        self.checked(name, is_valid).then(name)
    }

    pub(super) fn list(self, members: impl Iterator<Item = Self>) -> Self {
        let mut text = self.then("(");
        for (index, member) in members.enumerate() {
            text = text.then(if index == 0 { "" } else { ", " }).join(member);
        }
        text.then(")")
    }

    pub(super) fn items(self, items: impl IntoIterator<Item = Item>) -> Self {
        items.into_iter().fold(self, |text, item| text.then(" ").join(item.text))
    }
}
