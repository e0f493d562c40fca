//! The page of railroad diagrams that `luif doc` writes.
