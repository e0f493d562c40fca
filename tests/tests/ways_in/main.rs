//! What the macro and a build script do to a grammar on its way to the generator, and to its module on the way back.

mod build_script;
mod inline;
