use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use luif_gen::{Engine, Grammar, Notation, Options, Source};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The published copy of the XML grammar has lost this production.
const XML_CONTENT: &str = "\ncontent ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*\n";

fn main() -> Outcome {
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src").process()?;

    let (plain, earley) = (Options::new(), Options::new().engine(Engine::Earley));
    let second = Options::new().edition(2);
    let json = read("../specs/json.luif")?;
    for (name, text, options) in [
        ("json", json.clone(), &plain),
        ("json_earley", json.clone(), &earley),
        ("json_ambiguous", read("grammars/json_ambiguous.luif")? + &json, &plain),
        ("json_edition_2", json.clone(), &second),
        ("json_conflict", json.clone() + &read("grammars/json_conflict.luif")?, &second),
        ("json_lookahead", json + &read("grammars/json_lookahead.luif")?, &plain),
        ("calculator", read("grammars/calculator.luif")?, &plain),
        ("calculator_edition_2", read("grammars/calculator.luif")?, &second),
        ("ambiguous", read("grammars/ambiguous.luif")?, &plain),
        ("right_recursive", read("grammars/right_recursive.luif")?, &plain),
        ("right_recursive_earley", read("grammars/right_recursive.luif")?, &earley),
    ] {
        generate(Source::new(name, text, Notation::Luif), name, options)?;
    }
    published_grammars()
}

/// The Turtle and XML grammars are the W3C's, so they are not in this repository.
fn published_grammars() -> Outcome {
    println!("cargo::rustc-check-cfg=cfg(turtle, xml)");
    if let Some(text) = published("TURTLE_GRAMMAR", "../../shared/suites/turtle/turtle11.ebnf")? {
        let options = Options::new().tokens("[A-Z0-9_]+").skip(r"[ \t\r\n]+|#[^\r\n]*").ignore_case("BASE|PREFIX");
        generate(Source::new("turtle", text, Notation::Ebnf), "turtle", &options)?;
        println!("cargo::rustc-cfg=turtle");
    }
    if let Some(mut text) = published("XML_GRAMMAR", "../../shared/ebnf/xml10-5ed-notes.ebnf")? {
        if !text.contains("[43]") {
            text += XML_CONTENT;
        }
        generate(Source::new("xml", text, Notation::Ebnf), "xml", &Options::new())?;
        println!("cargo::rustc-cfg=xml");
    }
    Ok(())
}

fn published(variable: &str, usual_path: &str) -> Outcome<Option<String>> {
    println!("cargo::rerun-if-env-changed={variable}");
    let path = env::var_os(variable)
        .map(PathBuf::from)
        .or_else(|| Some(usual_path.into()).filter(|path: &PathBuf| path.exists()));
    path.map(read).transpose()
}

fn read(path: impl AsRef<Path>) -> Outcome<String> {
    let path = path.as_ref();
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}

fn generate(source: Source, name: &str, options: &Options) -> Outcome {
    let module = Grammar::load(source, options)?.generate()?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), module)?)
}
