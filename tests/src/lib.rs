//! What the tests share.

use std::path::{Path, PathBuf};

/// A path from the root of the repository.
pub fn repository_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/generated-code.md")]
struct GeneratedCodePage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/errors.md")]
struct ErrorsPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/recovery.md")]
struct RecoveryPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tokens.md")]
struct TokensPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guards.md")]
struct GuardsPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/patterns.md")]
struct PatternsPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/run-time.md")]
struct RunTimePage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/coming-from.md")]
struct ComingFromPage;
