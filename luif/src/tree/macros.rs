//! The macros that give a generated node its field-by-field implementations.
//!
//! Those are the same for every node and five times as long as its definition, so generated modules
//! list each node's *contents* and leave the rest to these macros:
//!
//! ```text
//! struct { key: tree, is_public: plain }
//! enum [Object, Number], Null {}, Pair { left: tree, right: tree }
//! ```
//!
//! A field is `tree` if it holds nodes or tokens and `plain` otherwise. Every struct and struct variant
//! also has a `span`. The variants in brackets are tuples of one node or token.
//!
//! The macros expand among the user's names and under the user's lints. So every path in them is whole,
//! and they allow no lint of rustc's, which is an error in a crate that forbids it. The bound `$node: Sized`
//! says nothing: it is a second use of `'input`, for `single_use_lifetimes`.

/// Implements the tree traits for one node.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_node {
    ($node:ident $(<$input:lifetime>)?, $visitor:ident<$visited:lifetime>, $enter:ident, $leave:ident, $($contents:tt)*) => {
        $crate::__v2_generic_node! { $node, impl [$($input)?] for $node $(<$input>)?, spanned [], $($contents)* }
        $crate::__v2_visited! { $node $(<$input>)?, $visitor<$visited>, $enter, $leave, $($contents)* }
    };
}

/// Calls `$callback` with contents in one form: the tuple variants, and then the name, path and fields of the rest.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_contents {
    ($callback:ident { $($arguments:tt)* } $node:ident struct { $($field:ident: $class:ident),* $(,)? }) => {
        $crate::$callback! { @ $($arguments)*, [], [$node (Self) { $($field $class)* }] }
    };
    (
        $callback:ident { $($arguments:tt)* } $node:ident
        enum [$($wrapper:ident),* $(,)?] $(, $variant:ident { $($field:ident: $class:ident),* $(,)? })* $(,)?
    ) => {
        $crate::$callback! { @ $($arguments)*, [$($wrapper)*], [$($variant (Self::$variant) { $($field $class)* })*] }
    };
}

/// Implements all but walking, for a node with any parameters. `spanned` lists those that a tuple variant can hold.
///
/// Its functions are `#[inline]` so that only the programs which call them compile them.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_generic_node {
    ($name:ident, impl $generics:tt for $node:ty, spanned $spanned:tt, $($contents:tt)*) => {
        $crate::__with_contents! { __v2_generic_node { $generics $node, $spanned } $name $($contents)* }
    };
    (
        @ [$($generics:tt)*] $node:ty, [$($spanned:ident),*],
        [$($wrapper:ident)*], [$($name:ident ($($path:tt)*) { $($field:ident $class:ident)* })*]
    ) => {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        impl<$($generics)*> $node where $node: ::core::marker::Sized, $($spanned: $crate::Spanned,)* {
            /// The part of the input that this node covers.
            #[inline]
            pub fn span(&self) -> $crate::Span {
                match self {
                    $(Self::$wrapper(inner) => $crate::Spanned::span(inner),)*
                    $($($path)* { span, .. } => *span,)*
                }
            }
        }

        #[automatically_derived]
        impl<$($generics)*> $crate::Spanned for $node where $node: ::core::marker::Sized, $($spanned: $crate::Spanned,)* {
            #[inline]
            fn span(&self) -> $crate::Span {
                Self::span(self)
            }
        }

        #[automatically_derived]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        impl<$($generics)*> $crate::__v1::Deep for $node where $node: ::core::marker::Sized {
            #[inline]
            fn release<'work>(&mut self, _agenda: &mut $crate::__v1::Agenda<'work>) -> ::core::primitive::bool
            where
                Self: 'work,
            {
                use $crate::__v2::WithoutDrop as _;
                // The user's `drop` must run, and must find the node whole.
                if $crate::__v2::DropProbe::<Self>::HAS_DROP {
                    return false;
                }
                match self {
                    $(Self::$wrapper(inner) => $crate::__v1::Deep::release(inner, _agenda),)*
                    $($($path)* { $($field,)* .. } => {
                        true $(& $crate::__by_class!(
                            $class: $crate::__v1::Deep::release($field, _agenda), $crate::__v1::has_no_drop($field)
                        ))*
                    })*
                }
            }

            #[inline]
            fn outline(&self) -> Self {
                match self {
                    $(Self::$wrapper(inner) => Self::$wrapper($crate::__v1::Deep::outline(inner)),)*
                    $($($path)* { $($field,)* span } => $($path)* {
                        $($field: $crate::__by_class!(
                            $class: $crate::__v1::Deep::outline($field), ::core::clone::Clone::clone($field)
                        ),)*
                        span: *span,
                    },)*
                }
            }

            #[inline]
            fn fill<'work>(&'work mut self, _source: &'work Self, _agenda: &mut $crate::__v1::Agenda<'work>) {
                match self {
                    $(Self::$wrapper(inner) => if let Self::$wrapper(source) = _source {
                        $crate::__v1::Deep::fill(inner, source, _agenda);
                    })*
                    $($($path)* { $($field,)* .. } => {
                        $crate::__paired!(fill ($($path)*) _source _agenda $($field $class)*);
                    })*
                }
            }

            #[inline]
            fn same<'work>(
                &'work self,
                other: &'work Self,
                _agenda: &mut $crate::__v1::Agenda<'work>,
            ) -> ::core::primitive::bool {
                match self {
                    $(Self::$wrapper(inner) => {
                        ::core::matches!(other, Self::$wrapper(other) if $crate::__v1::Deep::same(inner, other, _agenda))
                    })*
                    $($($path)* { $($field,)* span } => {
                        $crate::__paired!(same ($($path)*) other _agenda $($field $class)* span plain)
                    })*
                }
            }

            #[inline]
            fn describe<'tree>(&'tree self, parts: &mut $crate::__v1::Parts<'tree>) {
                match self {
                    $(Self::$wrapper(inner) => parts.tuple(::core::stringify!($wrapper), inner),)*
                    $($($path)* { $($field,)* span } => {
                        parts.open(::core::stringify!($name));
                        $(
                            parts.field(::core::stringify!($field));
                            $crate::__by_class!($class: parts.child($field), parts.leaf($field));
                        )*
                        parts.close_with(span);
                    })*
                }
            }
        }
    };
}

/// Implements walking for one type, with the visitor's methods for that type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_visited {
    (
        @ $node:ty, $visitor:ident $input:lifetime $enter:ident $leave:ident,
        [$($wrapper:ident)*], [$($name:ident ($($path:tt)*) { $($field:ident $class:ident)* })*]
    ) => {
        impl<$input> $node {
            /// Takes `visitor` through this node and everything in it, in the input's order.
            pub fn walk<'tree, AnyVisitor_>(&'tree self, visitor: &mut AnyVisitor_)
            where
                $input: 'tree,
                AnyVisitor_: $visitor<'tree, $input> + ?::core::marker::Sized + 'tree,
            {
                $crate::__v1::walk(self, visitor, AnyVisitor_::token);
            }
        }

        #[automatically_derived]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        impl<'tree, $input: 'tree, AnyVisitor_: $visitor<'tree, $input> + ?::core::marker::Sized>
            $crate::__v1::Walkable<'tree, $input, AnyVisitor_> for $node
        {
            fn enter(&'tree self, traversal: &mut $crate::__v1::Traversal<'_, 'tree, $input, AnyVisitor_>) {
                traversal.node(self, AnyVisitor_::$enter, |_traversal| match self {
                    $(Self::$wrapper(inner) => _traversal.child(inner),)*
                    $($($path)* { $($field,)* .. } => {
                        $($crate::__by_class!($class: _traversal.child($field), _ = $field);)*
                    })*
                });
            }

            fn leave(&'tree self, visitor: &mut AnyVisitor_) {
                // A program that never walks is not told that the visitor has an unused method.
                _ = AnyVisitor_::token;
                visitor.$leave(self);
            }
        }
    };
    ($node:ty, $visitor:ident<$input:lifetime>, $enter:ident, $leave:ident, $($contents:tt)*) => {
        $crate::__with_contents! { __v2_visited { $node, $visitor $input $enter $leave } Node $($contents)* }
    };
}

/// States a node's auto traits, so that rustc need not follow a long chain of types to find them.
/// `where` lists the user's types that the node can hold, at any depth.
///
/// # Safety
///
/// It is safe for any arguments. Each `unsafe impl` comes with a function that compiles only if, under the
/// same bounds, every field of every variant has the trait: its patterns have no `..`. That is the condition
/// under which rustc would give the trait, and like rustc it takes a type that holds itself to have it.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_auto_traits {
    (@ $generics:tt $node:ty, $held:tt, $wrappers:tt, $variants:tt) => {
        $crate::__v2_auto_traits! { @proved Send check_send_ require_send $generics $node, $held, $wrappers, $variants }
        $crate::__v2_auto_traits! { @proved Sync check_sync_ require_sync $generics $node, $held, $wrappers, $variants }
        $crate::__v2_auto_traits! { @safe marker Unpin $generics $node, $held }
        $crate::__v2_auto_traits! { @safe panic UnwindSafe $generics $node, $held }
        $crate::__v2_auto_traits! { @safe panic RefUnwindSafe $generics $node, $held }
    };
    // With `for`, a bound that is false removes the implementation, where it would otherwise be an error.
    (@safe $module:ident $trait:ident [$($input:lifetime)?] $node:ty, [$($held:ty),*]) => {
        #[automatically_derived]
        impl<$($input)?> ::core::$module::$trait for $node
        where $node: ::core::marker::Sized, $(for<'any> $held: ::core::$module::$trait,)* {}
    };
    (
        @proved $trait:ident $check:ident $require:ident [$($input:lifetime)?] $node:ty, [$($held:ty),*],
        [$($wrapper:ident)*], [$($name:ident ($($path:tt)*) { $($field:ident $class:ident)* })*]
    ) => {
        // SAFETY: see the macro's documentation.
        #[automatically_derived]
        unsafe impl<$($input)?> ::core::marker::$trait for $node
        where $node: ::core::marker::Sized, $(for<'any> $held: ::core::marker::$trait,)* {}

        impl<$($input)?> $node where $node: ::core::marker::Sized {
            #[inline]
            fn $check(&self) where $(for<'any> $held: ::core::marker::$trait,)* {
                match self {
                    $(Self::$wrapper(inner) => $crate::__v2::$require(inner),)*
                    $($($path)* { $($field,)* span } => {
                        $($crate::__v2::$require($field);)*
                        let _: &$crate::Span = span;
                    })*
                }
            }
        }
    };
    ($node:ident $(<$input:lifetime>)?, where $held:tt, $($contents:tt)*) => {
        $crate::__with_contents! { __v2_auto_traits { [$($input)?] $node $(<$input>)?, $held } $node $($contents)* }
    };
}

/// Picks the first expression for a `tree` field and the second for a `plain` one.
#[doc(hidden)]
#[macro_export]
macro_rules! __by_class {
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
macro_rules! __paired {
    (fill ($variant:path) $other:ident $agenda:ident $($field:ident $class:ident)*) => {
        $($crate::__by_class!(
            $class: if let $variant { $field: twin, .. } = $other { $crate::__v1::Deep::fill($field, twin, $agenda) },
            _ = $field
        );)*
    };
    (same ($variant:path) $other:ident $agenda:ident $($field:ident $class:ident)*) => {
        $(::core::matches!($other, $variant { $field: twin, .. } if $crate::__by_class!(
            $class: $crate::__v1::Deep::same($field, twin, $agenda), $field == twin
        )))&&*
    };
}

/// `use $module::*`. From a macro, it draws no warning if the grammar's code needs none of those names.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_import_all {
    (super) => {
        use super::*;
    };
    (super::super) => {
        use super::super::*;
    };
}
