//! What lets users add derives of their own to generated nodes. Unlike the traits that every node
//! has, these go down a tree by recursion, as any derived code does.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::{Boxed, List, TreePart};
use crate::Token;

impl PartialOrd for Token<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// By place, and then by text.
impl Ord for Token<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.span(), self.text()).cmp(&(other.span(), other.text()))
    }
}

macro_rules! as_contents {
    ($($container:ident),*) => {$(
        impl<T: TreePart + Hash> Hash for $container<T> {
            fn hash<H: Hasher>(&self, hasher: &mut H) {
                (**self).hash(hasher);
            }
        }

        impl<T: TreePart + PartialOrd> PartialOrd for $container<T> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                (**self).partial_cmp(&**other)
            }
        }

        impl<T: TreePart + Ord> Ord for $container<T> {
            fn cmp(&self, other: &Self) -> Ordering {
                (**self).cmp(&**other)
            }
        }

        #[cfg(feature = "serde")]
        impl<T: TreePart + serde_core::Serialize> serde_core::Serialize for $container<T> {
            fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                (**self).serialize(serializer)
            }
        }
    )*};
}

as_contents!(Boxed, List);

#[cfg(feature = "serde")]
mod serde {
    use alloc::vec::Vec;

    use serde_core::de::Error;
    use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::{Boxed, List, Span, Token, TreePart};

    /// As the pair of its start and its end.
    impl Serialize for Span {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            (self.start, self.end).serialize(serializer)
        }
    }

    impl<'data> Deserialize<'data> for Span {
        fn deserialize<D: Deserializer<'data>>(deserializer: D) -> Result<Self, D::Error> {
            let (start, end) = Deserialize::deserialize(deserializer)?;
            if start <= end { Ok(Self { start, end }) } else { Err(D::Error::custom("a span ends before it starts")) }
        }
    }

    /// As the pair of its text and its span.
    impl Serialize for Token<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            (self.text(), self.span()).serialize(serializer)
        }
    }

    /// It borrows its text, as `&str` does, so JSON can give it only text that has no escape.
    impl<'data: 'input, 'input> Deserialize<'data> for Token<'input> {
        fn deserialize<D: Deserializer<'data>>(deserializer: D) -> Result<Self, D::Error> {
            let (text, span): (&str, Span) = Deserialize::deserialize(deserializer)?;
            if text.len() != span.len() {
                return Err(D::Error::custom("a token's text is not as long as its span"));
            }
            Ok(Self::new(text, span.start()))
        }
    }

    impl<'data, T: TreePart + Deserialize<'data>> Deserialize<'data> for Boxed<T> {
        fn deserialize<D: Deserializer<'data>>(deserializer: D) -> Result<Self, D::Error> {
            T::deserialize(deserializer).map(Self::new)
        }
    }

    impl<'data, T: TreePart + Deserialize<'data>> Deserialize<'data> for List<T> {
        fn deserialize<D: Deserializer<'data>>(deserializer: D) -> Result<Self, D::Error> {
            Vec::deserialize(deserializer).map(Self::from)
        }
    }
}
