//! Findings belong to the method, not to the way it is written.

use odeproof::{Method, Options};

type Table = (Vec<Vec<String>>, Vec<String>);

const METHODS: [(&str, &str); 7] = [
    ("0,0,0,0; 1/2,0,0,0; 0,1/2,0,0; 0,0,1,0", "1/6,1/3,1/3,1/6"),
    ("0,0,0; 1,0,0; 1/4,1/4,0", "1/6,1/6,2/3"),
    ("1/4,1/4-sqrt(3)/6; 1/4+sqrt(3)/6,1/4", "1/2,1/2"),
    ("5/12,-1/12; 3/4,1/4", "3/4,1/4"),
    ("0,0,0; 5/24,1/3,-1/24; 1/6,2/3,1/6", "1/6,2/3,1/6"),
    ("1/6,2/3,1/6; -1/3,2/3,1/6; 7/6,-4/3,1/6", "1/6,2/3,1/6"),
    ("0.7886751345948129,0; -0.5773502691896258,0.7886751345948129", "0.5,0.5"),
];

/// Each finding's key, evidence and value. `stiffly_accurate` speaks of the last row by definition.
fn findings((a, b): &Table) -> Vec<String> {
    let verdict = Method::runge_kutta(a, b).unwrap().check_with(&Options::default().all(true)).unwrap();
    let findings = verdict.findings().iter().filter(|finding| finding.key() != "stiffly_accurate");
    let value = |finding: &odeproof::Finding| match finding.as_f64() {
        Some(rate) if finding.key() == "observed_order" => format!("{rate:.1}"),
        Some(x) => format!("{x:e}"),
        None => format!("{:?}", finding.value()),
    };
    findings.map(|finding| format!("{} {:?} {}", finding.key(), finding.evidence(), value(finding))).collect()
}

fn assert_unchanged_by(change: impl Fn(Table, &mut fastrand::Rng) -> Table) {
    let mut random = fastrand::Rng::with_seed(8);
    let row = |text: &str| text.split(',').map(|x| x.trim().to_string()).collect::<Vec<_>>();
    for (a, b) in METHODS {
        let table = (a.split(';').map(row).collect(), row(b));
        let expected = findings(&table);
        for _ in 0..3 {
            let changed = change(table.clone(), &mut random);
            assert_eq!(findings(&changed), expected, "{changed:?}");
        }
    }
}

fn permuted((a, b): Table, random: &mut fastrand::Rng) -> Table {
    let mut order: Vec<usize> = (0..b.len()).collect();
    random.shuffle(&mut order);
    let pick = |row: &Vec<String>| order.iter().map(|&j| row[j].clone()).collect();
    (order.iter().map(|&i| pick(&a[i])).collect(), pick(&b))
}

#[test]
fn a_permutation_of_the_stages() {
    assert_unchanged_by(permuted);
}

#[test]
fn an_unused_stage() {
    assert_unchanged_by(|(mut a, mut b), random| {
        a.iter_mut().chain([&mut b]).for_each(|row| row.push("0".into()));
        a.push((0..b.len()).map(|_| format!("{}/{}", random.i32(-9..9), random.i32(1..9))).collect());
        permuted((a, b), random)
    });
}

#[test]
fn another_spelling() {
    assert_unchanged_by(|(a, b), random| {
        let mut respell = |x: &String| match random.u8(0..4) {
            0 => format!("3.0*({x})/3"),
            1 => format!("{x} + sqrt(8) - 2*sqrt(2)"),
            2 => format!("({x})*(sqrt(3 + 2*sqrt(2)) - sqrt(2))"),
            _ => format!("-(-({x}))*1e1/10"),
        };
        (a.iter().map(|row| row.iter().map(&mut respell).collect()).collect(), b.iter().map(respell).collect())
    });
}
