//! Runs the `console` blocks of the README and the manual.
//!
//! Each page gets a scratch folder. A block after a line that ends in `` `NAME.ext`: `` is written
//! there first. In the expected output, `...` alone on a line stands for any lines.
#![cfg(all(feature = "cli", unix))]

use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

/// The line before each fenced block, its language and its lines.
fn blocks(page: &str) -> Vec<(&str, &str, Vec<&str>)> {
    let (mut lines, mut blocks, mut before) = (page.lines(), Vec::new(), "");
    while let Some(line) = lines.next() {
        if let Some(language) = line.strip_prefix("```") {
            blocks.push((
                std::mem::take(&mut before),
                language,
                lines.by_ref().take_while(|line| *line != "```").collect(),
            ));
        } else if !line.trim().is_empty() {
            before = line;
        }
    }
    blocks
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.iter().all(|line| line.is_empty()),
        Some((line, rest)) if line.trim() == "..." => (0..=found.len()).any(|skip| matches(rest, &found[skip..])),
        Some((line, rest)) => {
            found.first().map_or("", |first| first.trim_end()) == line.trim_end()
                && matches(rest, found.get(1..).unwrap_or(&[]))
        }
    }
}

/// For each command of the page: what went wrong, if anything.
fn run_page(path: &Path) -> Vec<Option<String>> {
    let folder = tempfile::tempdir().unwrap();
    let binary = Path::new(env!("CARGO_BIN_EXE_odeproof"));
    let search_path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut results = Vec::new();
    for (before, language, lines) in blocks(&std::fs::read_to_string(path).unwrap()) {
        let name = before.strip_suffix("`:").and_then(|start| start.rsplit('`').next());
        if let Some(name) =
            name.filter(|name| language != "console" && name.contains('.') && !name.contains([' ', '/']))
        {
            std::fs::write(folder.path().join(name), lines.join("\n") + "\n").unwrap();
        }
        for example in lines.chunk_by(|_, next| !next.starts_with("$ ")).filter(|_| language == "console") {
            let script = format!("exec 2>&1; {}", example[0].strip_prefix("$ ").unwrap());
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &search_path)
                .current_dir(&folder)
                .output()
                .unwrap();
            let found = String::from_utf8_lossy(&output.stdout);
            let right = matches(&example[1..], &found.lines().collect::<Vec<_>>());
            results.push((!right).then(|| format!("{}: {}\n{found}", path.display(), example[0])));
        }
    }
    results
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages: Vec<_> = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(root.join("README.md"));
    let results: Vec<_> = pages.par_iter().flat_map(|page| run_page(page)).collect();
    assert!(results.len() >= pages.len(), "the examples were not found");
    let failures: Vec<String> = results.into_iter().flatten().collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
