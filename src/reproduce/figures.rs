//! Plots that several reports share.

use super::compute::{error, is_round_off, stability_function};
use crate::error::{ErrorKind, Result};
use crate::integrate::{Settings, Solution};
use crate::method::Method;
use crate::problem::Problem;
use crate::report::plot::contour::outline;
use crate::report::plot::{Axis, Kind, Plot, Point, log10};
use crate::scalar::{Exact, Float};

/// The first component against time.
pub fn course(solution: &Solution) -> impl Iterator<Item = Point> {
    solution.trajectory().iter().map(|point| (point.t.to_f64(), point.y[0].to_f64()))
}

/// The error at the end against the number of steps. A run that fails or blows up leaves a gap.
pub fn convergence(
    methods: &[(&str, Method)],
    problem: &Problem,
    settings: &Settings,
    counts: &[usize],
) -> Result<Plot> {
    let mut plot = Plot::new(Axis::log("steps"), Axis::log("error at the end"));
    for (style, (label, method)) in methods.iter().enumerate() {
        let point = |&count: &usize| match error(method, problem, &settings.clone().steps(count)) {
            Ok(error) if error < 10 && !is_round_off(&error) => Ok((log10(&Float::with_val(64, count)), log10(&error))),
            Err(error) if error.kind() != ErrorKind::Failed => Err(error),
            _ => Ok((f64::NAN, f64::NAN)),
        };
        plot.add(*label, Kind::Measured, style, counts.iter().map(point).collect::<Result<Vec<_>>>()?);
    }
    Ok(plot)
}

/// |R(x + iy)|², for pictures only.
pub fn squared_growth(method: &Method) -> Result<impl Fn(Point) -> f64 + Sync + use<>> {
    let r = stability_function(method)?.map::<f64>(&(), |c| c.to_real(&()));
    Ok(move |(x, y): Point| {
        let [p, q] = [&r.p, &r.q].map(|poly| poly.eval_complex(&x, &y)).map(|(re, im)| re * re + im * im);
        p / q
    })
}

/// Shades where |R(z)| > 1 or, with `stable`, where it is not.
pub fn regions(methods: &[(&str, Method)], re: (f64, f64), im: (f64, f64), stable: bool) -> Result<Plot> {
    let mut plot = Plot::plane(re, im);
    // The frame is wider than it is high, and the shading must reach its edges.
    let margin = (re.1 - re.0) / 4.0;
    let re = (re.0 - margin, re.1 + margin);
    for (style, (label, method)) in methods.iter().enumerate() {
        let growth = squared_growth(method)?;
        plot.add(*label, Kind::Area, style, outline((re, im), |z| (growth(z) <= 1.0) == stable));
    }
    Ok(plot)
}
