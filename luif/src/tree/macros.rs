//! The macro that gives a generated node its field-by-field implementations.
//!
//! They are the same for every node and five times as long as its definition, so generated modules
//! list each node's fields and leave the rest to this macro.

/// Implements the tree traits for one node, given its fields.
///
/// A field is `tree` if it holds nodes or tokens and `plain` otherwise. Every struct and struct
/// variant also has a `span`. A tuple variant holds one node or token.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_node {
    (
        $node:ident $(<$input:lifetime>)?, $visitor:ident<$visited:lifetime>, $enter:ident, $leave:ident,
        struct { $($field:ident: $class:ident),* $(,)? }
    ) => {
        $crate::__v1_node! {
            @impl $node $(<$input>)?, $visitor<$visited>, $enter, $leave, [],
            [$node (Self) { $($field $class)* }]
        }
    };
    (
        $node:ident $(<$input:lifetime>)?, $visitor:ident<$visited:lifetime>, $enter:ident, $leave:ident,
        enum [$($wrapper:ident),* $(,)?] $(, $variant:ident { $($field:ident: $class:ident),* $(,)? })* $(,)?
    ) => {
        $crate::__v1_node! {
            @impl $node $(<$input>)?, $visitor<$visited>, $enter, $leave, [$($wrapper)*],
            [$($variant (Self::$variant) { $($field $class)* })*]
        }
    };
    (
        @impl $node:ident $(<$input:lifetime>)?, $visitor:ident<$visited:lifetime>, $enter:ident, $leave:ident,
        [$($wrapper:ident)*], [$($name:ident ($($path:tt)*) { $($field:ident $class:ident)* })*]
    ) => {
        #[allow(dead_code)]
        impl $(<$input>)? $node $(<$input>)? {
            /// The part of the input that this node covers.
            pub fn span(&self) -> $crate::Span {
                match self {
                    $(Self::$wrapper(inner) => $crate::Spanned::span(inner),)*
                    $($($path)* { span, .. } => *span,)*
                }
            }
        }

        impl $(<$input>)? $crate::Spanned for $node $(<$input>)? {
            fn span(&self) -> $crate::Span {
                Self::span(self)
            }
        }

        #[allow(unused_variables, unreachable_patterns, irrefutable_let_patterns, clippy::all, clippy::pedantic)]
        impl $(<$input>)? $crate::__v1::Deep for $node $(<$input>)? {
            #[inline]
            fn release<'work>(&mut self, agenda: &mut $crate::__v1::Agenda<'work>) -> bool
            where
                Self: 'work,
            {
                match self {
                    $(Self::$wrapper(inner) => $crate::__v1::Deep::release(inner, agenda),)*
                    $($($path)* { $($field,)* .. } => {
                        true $(& $crate::__v1_field!(
                            $class: $crate::__v1::Deep::release($field, agenda), $crate::__v1::has_no_drop($field)
                        ))*
                    })*
                }
            }

            fn outline(&self) -> Self {
                match self {
                    $(Self::$wrapper(inner) => Self::$wrapper($crate::__v1::Deep::outline(inner)),)*
                    $($($path)* { $($field,)* span } => $($path)* {
                        $($field: $crate::__v1_field!(
                            $class: $crate::__v1::Deep::outline($field), ::core::clone::Clone::clone($field)
                        ),)*
                        span: *span,
                    },)*
                }
            }

            fn fill<'work>(&'work mut self, source: &'work Self, agenda: &mut $crate::__v1::Agenda<'work>) {
                match self {
                    $(Self::$wrapper(inner) => if let Self::$wrapper(source) = source {
                        $crate::__v1::Deep::fill(inner, source, agenda);
                    })*
                    $($($path)* { $($field,)* .. } => {
                        $crate::__v1_paired!(fill ($($path)*) source agenda $($field $class)*);
                    })*
                }
            }

            fn same<'work>(&'work self, other: &'work Self, agenda: &mut $crate::__v1::Agenda<'work>) -> bool {
                match self {
                    $(Self::$wrapper(inner) => {
                        matches!(other, Self::$wrapper(other) if $crate::__v1::Deep::same(inner, other, agenda))
                    })*
                    $($($path)* { $($field,)* span } => {
                        $crate::__v1_paired!(same ($($path)*) other agenda $($field $class)* span plain)
                    })*
                }
            }

            fn describe<'tree>(&'tree self, parts: &mut $crate::__v1::Parts<'tree>) {
                match self {
                    $(Self::$wrapper(inner) => parts.tuple(stringify!($wrapper), inner),)*
                    $($($path)* { $($field,)* span } => {
                        parts.open(stringify!($name));
                        $(
                            parts.field(stringify!($field));
                            $crate::__v1_field!($class: parts.child($field), parts.leaf($field));
                        )*
                        parts.field("span");
                        parts.leaf(span);
                        parts.close();
                    })*
                }
            }
        }

        #[allow(dead_code)]
        impl $(<$input>)? $node $(<$input>)? {
            $crate::__v1_walk_method!($visitor $visited $($input)?);
        }

        #[allow(unused_variables, clippy::all, clippy::pedantic)]
        impl<'tree, $visited: 'tree, AnyVisitor_: $visitor<'tree, $visited> + ?::core::marker::Sized>
            $crate::__v1::Walkable<'tree, $visited, AnyVisitor_> for $node $(<$input>)?
        {
            fn enter(&'tree self, traversal: &mut $crate::__v1::Traversal<'_, 'tree, $visited, AnyVisitor_>) {
                traversal.node(self, AnyVisitor_::$enter, |traversal| match self {
                    $(Self::$wrapper(inner) => traversal.child(inner),)*
                    $($($path)* { $($field,)* .. } => {
                        $($crate::__v1_field!($class: traversal.child($field), ());)*
                    })*
                });
            }

            fn leave(&'tree self, visitor: &mut AnyVisitor_) {
                visitor.$leave(self);
            }
        }
    };
}

/// The `walk` method, which names the input's lifetime itself if the node does not.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_walk_method {
    (@declaring $visitor:ident $visited:lifetime [$($declared:lifetime)?]) => {
        /// Takes `visitor` through this node and everything in it, in the input's order.
        pub fn walk<'tree $(, $declared: 'tree)?, AnyVisitor_>(&'tree self, visitor: &mut AnyVisitor_)
        where
            AnyVisitor_: $visitor<'tree, $visited> + ?::core::marker::Sized + 'tree,
        {
            $crate::__v1::walk(self, visitor, AnyVisitor_::token);
        }
    };
    ($visitor:ident $visited:lifetime) => {
        $crate::__v1_walk_method!(@declaring $visitor $visited [$visited]);
    };
    ($visitor:ident $visited:lifetime $input:lifetime) => {
        $crate::__v1_walk_method!(@declaring $visitor $visited []);
    };
}

/// Picks the first expression for a `tree` field and the second for a `plain` one.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_field {
    (tree: $tree:expr, $plain:expr) => {
        $tree
    };
    (plain: $tree:expr, $plain:expr) => {
        $plain
    };
}

/// Goes through fields that are bound by their own names, each with its twin in `$other`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_paired {
    (fill ($variant:path) $other:ident $agenda:ident $($field:ident $class:ident)*) => {
        $(if let $variant { $field: twin, .. } = $other {
            $crate::__v1_field!($class: $crate::__v1::Deep::fill($field, twin, $agenda), ());
        })*
    };
    (same ($variant:path) $other:ident $agenda:ident $($field:ident $class:ident)*) => {
        $(matches!($other, $variant { $field: twin, .. } if $crate::__v1_field!(
            $class: $crate::__v1::Deep::same($field, twin, $agenda), $field == twin
        )))&&*
    };
}
