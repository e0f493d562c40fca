use std::path::{Path, PathBuf};
use std::{fs, io};

/// The path and bytes of each `.lua` file under `folder`, in a fixed order. Links are not followed.
pub fn lua_files(folder: &Path) -> io::Result<Vec<(PathBuf, Vec<u8>)>> {
    let (mut folders, mut files) = (vec![folder.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| naming(&folder, error))? {
            let entry = entry?;
            let (path, kind) = (entry.path(), entry.file_type()?);
            if kind.is_dir() {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|extension| extension == "lua") {
                let bytes = fs::read(&path).map_err(|error| naming(&path, error))?;
                files.push((path, bytes));
            }
        }
    }
    if files.is_empty() {
        return Err(io::Error::other(format!("{} has no .lua file", folder.display())));
    }
    files.sort();
    Ok(files)
}

fn naming(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}
