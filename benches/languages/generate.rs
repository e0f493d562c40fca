//! The build script of each language whose grammar is other people's work, and so not in this repository.

use std::env;
use std::path::PathBuf;

use luif_gen::Options;

fn main() {
    println!("cargo::rerun-if-env-changed=REAL_GRAMMARS");
    let folder = PathBuf::from(env::var_os("REAL_GRAMMARS").unwrap_or_else(|| "../../../../shared/real".into()));
    let name = concat!(env!("CARGO_PKG_NAME"), ".luif");
    let grammar = folder.join(name);
    if grammar.exists() {
        luif_gen::build_as(grammar, "grammar", &Options::new().edition(2));
    } else {
        println!("cargo::error=set REAL_GRAMMARS to the absolute path of a folder that holds {name}");
    }
}
