//! Seeded random methods, each verdict held against direct evaluation that shares no code with it.

use fastrand::Rng;
use num_complex::Complex64;

use super::*;

type Point = (Rational, Rational);

/// |P(z)|² − |Q(z)|², exactly.
fn excess(p: &[Rational], q: &[Rational], (x, y): &Point) -> Rational {
    let norm = |poly: &[Rational]| {
        let horner = |(re, im): Point, c| (re.clone() * x - im.clone() * y + c, re * y + im * x);
        let (re, im) = poly.iter().rev().fold(Point::default(), horner);
        re.square() + im.square()
    };
    norm(p) - norm(q)
}

fn small(random: &mut Rng) -> Rational {
    Rational::from((random.i32(1..12), random.i32(1..5)))
}

/// Zero, or ±10⁻ᵏ.
fn hair(random: &mut Rng) -> Rational {
    Rational::from((random.i32(-1..2), Integer::from(Integer::u_pow_u(10, random.u32(1..40)))))
}

fn witness(finding: &Json) -> Point {
    let [re, im] = ["re", "im"].map(|part| finding["witness"]["z"][part].as_str().unwrap().parse().unwrap());
    (re, im)
}

/// A "no" has a witness that checks out, and a "yes" survives points on and near the axis.
fn verdict(p: &[Rational], q: &[Rational], heights: &[Rational], random: &mut Rng) -> bool {
    let finding = find(&function(p, q), "a_stable");
    assert_eq!(finding["evidence"], "proved");
    if finding["value"] == false {
        let z = witness(&finding);
        assert!(z.0 <= 0 && excess(p, q, &z) > 0, "{p:?} / {q:?}: {finding}");
        assert!(number(finding["witness"]["modulus"].as_str().unwrap()) > 1);
        return false;
    }
    for _ in 0..30 {
        let y = random.choice(heights).cloned().unwrap_or_else(|| small(random) * small(random)) + hair(random);
        assert!(excess(p, q, &(-hair(random).abs(), y)) <= 0, "{p:?} / {q:?}");
    }
    true
}

/// R = (1 − Z)/(1 + Z) with Z = (z² + y²)/(z² − kz + y²) − az + δ has E ∝ Re Z, which has a double
/// root at y for δ = 0. A factor of modulus 1 on the axis adds poles at ε ± iv.
#[test]
fn planted_double_roots_and_poles_near_the_axis() {
    let mut random = Rng::with_seed(11);
    for _ in 0..150 {
        let [y, k, a, v] = [(); 4].map(|()| small(&mut random));
        let (delta, epsilon) = (hair(&mut random), hair(&mut random));
        let below = [y.clone().square(), -k, 1.into()];
        let mut above = product(&below, &[delta.clone(), -a]);
        above[0] += &below[0];
        above[2] += 1;
        let side = |sign: i32| {
            let part = |j: usize| below.get(j).cloned().unwrap_or_default() + above[j].clone() * sign;
            let pair = [epsilon.clone().square() + v.clone().square(), epsilon.clone() * -2 * sign, 1.into()];
            product(&(0..4).map(part).collect::<Vec<_>>(), &pair)
        };
        assert_eq!(verdict(&side(-1), &side(1), &[y, v.clone()], &mut random), delta >= 0 && epsilon >= 0);
    }
}

#[test]
fn random_rational_functions() {
    let mut random = Rng::with_seed(12);
    let (mut stable, mut sectors) = (0, 0);
    for _ in 0..120 {
        let mut q = vec![Rational::from(1)];
        for _ in 0..random.usize(1..3) {
            let slope = Rational::from((random.i32(-7..2), 3));
            q = product(&q, &[1.into(), slope, small(&mut random) / 8]);
        }
        let p: Vec<_> = (0..random.usize(1..=q.len())).map(|j| q[j].clone() * random.i32(-3..4) / 3).collect();
        stable += usize::from(verdict(&p, &q, &[], &mut random));

        let keys = ["alpha", "stiff_bound", "real_interval", "imaginary_interval"];
        let found = findings_with(&function(&p, &q), Options::default(), &keys);
        let at = |z: Complex64| excess(&p, &q, &(z.re.try_into().unwrap(), z.im.try_into().unwrap()));
        sectors += usize::from(check_extents(&found, |z| at(z) > 0, &mut random));
    }
    assert!(stable > 10 && sectors > 10, "{stable} A-stable, {sectors} with a smaller sector");
}

/// Points within each extent do not grow, and points just past its edge do. Tells whether α < 90°.
fn check_extents(found: &Json, grows: impl Fn(Complex64) -> bool, random: &mut Rng) -> bool {
    let real = |value: &Json| value.as_str().map(|text| text.parse::<f64>().unwrap());
    let touch =
        |key: &str| Some(Complex64::new(real(&found[key]["touches"]["re"])?, real(&found[key]["touches"]["im"])?));
    for _ in 0..12 {
        let (radius, share) = (10f64.powf(4.0 * random.f64() - 2.0), 0.999 * random.f64().powf(0.1));
        let in_sector =
            real(&found["alpha"]["value"]).map(|alpha| -Complex64::from_polar(radius, (alpha * share).to_radians()));
        let beyond = real(&found["stiff_bound"]["value"]).map(|bound| Complex64::new(-bound / share - 1e-3, radius));
        assert!(in_sector.into_iter().chain(beyond).all(|z| !grows(z)), "{found}");
    }
    for z in touch("alpha").into_iter().chain(touch("stiff_bound")) {
        assert!(grows(z - z.re * 1e-5) && !grows(z + z.re * 1e-5), "{found}");
    }
    if let Some(z) = touch("alpha") {
        assert!(((-z).arg().abs().to_degrees() - real(&found["alpha"]["value"]).unwrap()).abs() < 1e-9);
    }
    for (key, direction) in [("real_interval", -Complex64::ONE), ("imaginary_interval", Complex64::I)] {
        let length = real(&found[key]["value"]).unwrap();
        assert!(
            length == 0.0 || (1..20).all(|k| !grows(direction * length.min(100.0) * f64::from(k) / 20.0)),
            "{found}"
        );
        assert!(length == 0.0 || length.is_infinite() || grows(direction * length * 1.0001), "{key}: {found}");
    }
    real(&found["alpha"]["value"]).is_some_and(|alpha| alpha < 90.0)
}

/// By the Durand–Kerner iteration.
fn spectral_radius(phi: &[Complex64]) -> f64 {
    let k = phi.len() - 1;
    let mut roots: Vec<_> = (0..k).map(|j| Complex64::new(0.4, 0.9).powu(j as u32)).collect();
    for i in (0..k).cycle().take(100 * k) {
        let value = phi.iter().rev().fold(Complex64::ZERO, |sum, c| sum * roots[i] + c);
        let others: Complex64 = (0..k).filter(|&j| j != i).map(|j| roots[i] - roots[j]).product();
        roots[i] -= value / (others * phi[k]);
    }
    roots.iter().map(|w| w.norm()).fold(0.0, f64::max)
}

#[test]
fn random_multistep_methods() {
    let mut random = Rng::with_seed(13);
    let (mut stable, mut sectors) = (0, 0);
    for _ in 0..60 {
        let k = random.usize(2..4);
        let second = i32::from(random.bool());
        let mut row =
            |last: i32| (0..k).map(|_| Rational::from(random.i32(-3..4))).chain([last.into()]).collect::<Vec<_>>();
        let (alpha, beta) = (product(&row(6)[1..], &[(-1).into(), 1.into()]), row(5));
        let gamma: Vec<Rational> = row(-5).into_iter().map(|x| x * second / 3).collect();
        let keys = ["a_stable", "alpha", "stiff_bound", "real_interval", "imaginary_interval"];
        let found = findings_with(&multistep(&alpha, &beta, &gamma), Options::default(), &keys);
        let grows = |z: Complex64| {
            let term = |j: usize| alpha[j].to_f64() - z * beta[j].to_f64() - z * z * gamma[j].to_f64();
            spectral_radius(&(0..=k).map(term).collect::<Vec<_>>()) > 1.0 + 1e-12
        };
        if found["a_stable"]["value"] == true {
            stable += 1;
        } else if found["a_stable"]["witness"]["modulus"].is_string() {
            let (x, y) = witness(&found["a_stable"]);
            assert!(x <= 0 && grows(Complex64::new(x.to_f64(), y.to_f64())), "{found}");
        }
        sectors += usize::from(check_extents(&found, grows, &mut random));
    }
    assert!(stable > 3 && sectors > 10, "{stable} A-stable, {sectors} with a smaller sector");
}
