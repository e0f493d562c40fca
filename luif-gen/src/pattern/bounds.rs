//! How many times an item is repeated.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bounds {
    pub(crate) least: u32,
    pub(crate) most: Option<u32>,
}

impl Bounds {
    pub(crate) const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub(crate) const ANY: Self = Self { least: 0, most: None };
    pub(crate) const SOME: Self = Self { least: 1, most: None };

    pub(crate) fn of_quantifier(quantifier: char) -> Option<Self> {
        match quantifier {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::ANY),
            '+' => Some(Self::SOME),
            _ => None,
        }
    }

    /// The bounds of what follows the first item.
    pub(crate) fn after_first(self) -> Self {
        Self { least: self.least.saturating_sub(1), most: self.most.map(|most| most.saturating_sub(1)) }
    }
}
