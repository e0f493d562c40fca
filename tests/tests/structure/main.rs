//! The runtime's modules depend one way, as its `lib.rs` lists them.

use std::fs;
use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn no_module_of_the_runtime_uses_one_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../luif/src");
    let text = fs::read_to_string(root.join("lib.rs")).unwrap();
    let listing = text.lines().skip_while(|line| !line.starts_with("// Each module uses only")).skip(2);
    let layers: Vec<Vec<&str>> =
        listing.map_while(|line| line.strip_prefix("// ")).map(|line| line.split(' ').collect()).collect();
    for entry in fs::read_dir(&root).unwrap() {
        let name = entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(name == "lib" || layers.concat().contains(&name.as_str()), "{name} is in no layer");
    }
    for (depth, layer) in layers.iter().enumerate() {
        for file in layer.iter().flat_map(|module| files(&root.join(module))) {
            let code = fs::read_to_string(&file).unwrap();
            for above in layers[..depth].concat() {
                assert!(!code.contains(&format!("crate::{above}::")), "{} uses {above}", file.display());
            }
        }
    }
}
