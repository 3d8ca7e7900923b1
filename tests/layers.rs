//! Imports point one way, as `docs/architecture.md` lists the modules.

use std::path::{Path, PathBuf};

fn source_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| source_files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_path_buf()],
    }
}

#[test]
fn each_module_imports_only_those_listed_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("Modules")).unwrap();
    let layers: Vec<&str> = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut faults = Vec::new();
    for file in source_files(&root.join("src")) {
        let relative = file.strip_prefix(root.join("src")).unwrap().with_extension("");
        let module = relative.iter().next().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&module)
            || relative.iter().any(|part| part == "tests")
            || file.extension().unwrap() != "rs"
        {
            continue;
        }
        let layer =
            layers.iter().position(|name| *name == module).unwrap_or_else(|| panic!("`{module}` is not listed"));
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for import in line.split("crate::").skip(1) {
                let name = import.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                let name = if ["Error", "ErrorKind", "Result"].contains(&name) { "error" } else { name };
                if !layers[..=layer].contains(&name) {
                    faults.push(format!("{}: {}", relative.display(), line.trim()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
