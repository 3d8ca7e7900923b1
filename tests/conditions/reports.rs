//! `reports/` is what `odeproof reproduce` writes today, and holds the papers' known differences.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Where each paper departs from a separate calculation, and the start of the right value.
/// Nothing else may differ, apart from the entries of a Table 1.
const DIFFERENCES: [(&str, &str, &str); 18] = [
    ("kubicek-visnak", "First table, h = 0.4, y₁", "0.964770"),
    ("rakitskii", "(5): the step", "3/1250, with |λ|²"),
    ("rakitskii", "(6) for p = 2, as printed", "0"),
    ("rakitskii", "(6) for p = 2, with H^ν:", "1"),
    ("rakitskii", "(14): A-stable", "no"),
    ("rakitskii", "Reflected methods", "0 of"),
    ("kunovsky", "Table 1, |hλ| = 10, Taylor", "5.37417"),
    ("kunovsky", "The order that gives", "ORD = 10"),
    ("babatola-olabode", "Conditions (21)", "order 2 also needs V*d - 1/2*V = 0"),
    ("babatola-olabode", "y⁗ in (15)", "24"),
    ("babatola-olabode", "Scheme (24): order", "1"),
    ("babatola-olabode", "Scheme (24): stability function", "(1 + z/4)/(1 - 3*z/4)"),
    ("babatola-olabode", "Formula (60)", "1"),
    ("babatola-olabode", "Problem 2", "−2(x + 1) + 3eˣ"),
    ("babatola-olabode", "Table 1: λ", "-10,"),
    ("babatola-olabode", "Table 1: the proposed column", "the two-stage Gauss method applied to 1/y"),
    ("babatola-olabode", "Table 1: the other column", "the classical Runge–Kutta method"),
    ("babatola-olabode", "Table 1: the step of YEXACT", "in rows 5, 6, 7"),
];

fn files(folder: &Path) -> BTreeMap<String, String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.file_name().unwrap().to_string_lossy().into(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// Numbers and the text between them.
fn tokens(line: &str) -> impl Iterator<Item = &[u8]> {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    line.as_bytes().chunk_by(move |a, b| is_numeric(a) == is_numeric(b))
}

/// Alike but for one unit in the last place of a decimal, which the last bit of a logarithm can change.
fn are_alike(ours: &str, theirs: &str) -> bool {
    let is_near = |(a, b): (&[u8], &[u8])| {
        let [a, b] = [a, b].map(String::from_utf8_lossy);
        let places = [&a, &b].iter().filter_map(|x| Some(x.split_once('.')?.1.len() as i32)).max();
        let gap = a.parse::<f64>().ok().zip(b.parse::<f64>().ok()).map(|(a, b)| (a - b).abs());
        a == b || gap.zip(places).is_some_and(|(gap, places)| places < 15 && gap < 1.5 * 0.1f64.powi(places))
    };
    tokens(ours).count() == tokens(theirs).count() && tokens(ours).zip(tokens(theirs)).all(is_near)
}

#[test]
fn only_a_last_digit_is_forgiven() {
    assert!(are_alike("M12 3.4 ✓ 2.22e-4", "M11.9 3.5 ✓ 2.23e-4"));
    for changed in ["M12 3.6 ✓ 2.22e-4", "M13 3.4 ✓ 2.22e-4", "M12 3.4 ✗ 2.22e-4", "M12 3.4 ✓ 2.22e-5", "M12 3.4 ✓"]
    {
        assert!(!are_alike("M12 3.4 ✓ 2.22e-4", changed), "{changed}");
    }
}

#[test]
fn the_reports_are_current_and_find_the_known_differences() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeproof"));
    let output = command.args(["reproduce", "--json", "--output"]).arg(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut missing = DIFFERENCES.to_vec();
    for paper in json["papers"].as_array().unwrap() {
        for check in paper["checks"].as_array().unwrap().iter().filter(|check| check["agreement"] == "differs") {
            let [subject, computed] = ["subject", "computed"].map(|key| check[key].as_str().unwrap());
            let before = missing.len();
            missing.retain(|x| !(paper["name"] == x.0 && subject.starts_with(x.1) && computed.starts_with(x.2)));
            let is_entry = subject.starts_with("Table 1 as described") || subject.ends_with("Taylor, ORD = 9");
            assert!(missing.len() < before || is_entry, "an unknown difference: {check}");
        }
    }
    assert!(missing.is_empty(), "not found: {missing:?}");

    let stale = "is stale; run `odeproof reproduce --output reports`";
    let (fresh, kept) = (files(folder.path()), files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("reports")));
    assert!(fresh.keys().eq(kept.keys()), "the list of files {stale}");
    assert!(kept.values().map(String::len).sum::<usize>() < 5_000_000);
    for (name, text) in &fresh {
        for (ours, theirs) in text.lines().zip(kept[name].lines()) {
            assert!(are_alike(ours, theirs), "{name} {stale}\nnow: {ours:.300}\nwas: {theirs:.300}");
        }
        assert_eq!(text.lines().count(), kept[name].lines().count(), "{name} {stale}");
    }
}
