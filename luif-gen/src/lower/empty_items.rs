//! The sequences of edition 2 whose items can be empty, since separators show where they are.
//!
//! An empty last item with no separator after it is absent, wherever the sequence is whole without it.
//! So `Field* % ','` has no item in empty text, and in `a,` it has two, but `Field* %% ','` has one.

use super::{Child, Lowering, Symbol};
use crate::model::{Bounds, Punctuation};

impl Lowering<'_> {
    pub(super) fn repeat_with_empty_items(
        &mut self,
        item: Child,
        bounds: Bounds,
        (separator, punctuation): (Child, Punctuation),
    ) -> Symbol {
        let item = Child { label: None, ..item };
        let with_text = |child: &Child| Child { non_empty: true, ..child.clone() };
        let mut list = |bounds: Bounds| {
            let forms = self.some_items(item.clone(), bounds, Some(&separator));
            (!forms.is_empty()).then(|| self.items(forms))
        };
        let mut forms = Vec::new();
        if let Some(all) = list(bounds) {
            match punctuation {
                Punctuation::Proper if bounds.least == 0 => forms.push(vec![with_text(&all)]),
                Punctuation::Proper => forms.push(vec![all]),
                Punctuation::Terminator => forms.push(vec![all, separator.clone()]),
                Punctuation::Liberal => {
                    forms.push(vec![all, separator.clone()]);
                    // With no separator after them: the fewest items, or more that end in one with text.
                    forms.push(match list(Bounds { least: bounds.least, most: Some(bounds.least) }) {
                        Some(fewest) => vec![fewest],
                        None => vec![with_text(&item)],
                    });
                    let but_last = Bounds { most: bounds.most.map(|most| most - 1), ..bounds };
                    if but_last.most.is_none_or(|most| most >= bounds.least)
                        && let Some(before) = list(but_last)
                    {
                        forms.push(vec![before, separator.clone(), with_text(&item)]);
                    }
                }
            }
        }
        if bounds.least == 0 {
            forms.push(Vec::new());
        }
        self.items(forms).symbol
    }
}
