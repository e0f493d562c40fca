//! Reads a language's inputs.

use std::fs;
use std::path::Path;

use crate::Outcome;

pub enum Inputs {
    /// The files in this folder of the corpus. One that is not UTF-8 is left out.
    Files(&'static str),
    /// One JSON object a line. An input is the `text` of each whose `expect` is `accept`.
    Cases,
}

impl Inputs {
    pub(crate) fn read(&self, path: &str) -> Outcome<Vec<String>> {
        let texts = match self {
            Self::Files(folder) => files(&Path::new(path).join(folder)),
            Self::Cases => cases(path),
        };
        texts.map_err(|error| format!("cannot read the inputs in {path}: {error}").into())
    }
}

fn files(folder: &Path) -> Outcome<Vec<String>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    let mut texts = Vec::new();
    for path in paths {
        if let Ok(text) = String::from_utf8(fs::read(path)?) {
            texts.push(text);
        }
    }
    Ok(texts)
}

fn cases(path: &str) -> Outcome<Vec<String>> {
    let mut texts = Vec::new();
    for line in fs::read_to_string(path)?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        if let (Some("accept"), Some(text)) = (case["expect"].as_str(), case["text"].as_str()) {
            texts.push(text.to_owned());
        }
    }
    Ok(texts)
}
