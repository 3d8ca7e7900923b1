//! Runge–Kutta methods whose nodes are the roots of a polynomial π, as those of Gauss are.
//!
//! A vector of stage values is the polynomial of degree below s that takes them at the nodes.
//! A is a linear map of such polynomials, and bᵀu = ∫₀¹u.

use super::fault::{Result, rejected, require};
use super::method::{Matrix, Vector};
use super::node::Node;
use super::number::Number;
use super::poly::Poly;
use super::ring::{Ring, dot};

pub struct Quadrature {
    nodes: Poly,
    /// Row j holds the coefficients of A·xʲ.
    pub images: Matrix,
}

fn reciprocal(n: usize) -> Number {
    Number::fraction(1.into(), n.into())
}

impl Quadrature {
    /// π has s distinct real roots if its sign alternates at s + 1 increasing points.
    pub fn new(node: &Node, images: Matrix) -> Result<Self> {
        let (nodes, points) = (node.get("nodes")?.polynomial()?, node.get("separators")?.numbers()?);
        let s = images.len();
        if nodes.degree() != s || nodes.0[s].compare(&Number::int(1)).is_ne() || points.len() != s + 1 {
            return Err(node.malformed(format!("expected monic \"nodes\" of degree {s}, and {} separators", s + 1)));
        }
        let separates = |pair: &[Number]| {
            pair[0].compare(&pair[1]).is_lt() && nodes.at(&pair[0]).times(&nodes.at(&pair[1])).sign().is_lt()
        };
        require(points.windows(2).all(separates), "the separators do not separate the nodes")?;
        Ok(Self { nodes, images })
    }

    /// bᵀ applied to 1, x, …, xˢ⁻¹.
    pub fn weights(&self) -> Vector {
        (1..=self.images.len()).map(reciprocal).collect()
    }

    /// bᵀcᵐ for m = 0, …, 2s. From s on they follow from π(c) = 0.
    fn moments(&self) -> Vector {
        let mut moments = self.weights();
        for start in 0..=self.images.len() {
            moments.push(dot(moments[start..].iter().zip(&self.nodes.0)).negated().reduced());
        }
        moments
    }

    /// Butcher (1964): B(p), C(η) and D(ζ) give order p if p ≤ η + ζ + 1 and p ≤ 2η + 2.
    /// B(p + 1) is itself a condition of order p + 1.
    pub fn order(&self) -> Result<usize> {
        let (s, moments) = (self.images.len(), self.moments());
        let equal = |a: &Number, b: &Number| a.compare(b).is_eq();
        // B(k): bᵀcᵏ⁻¹ = 1/k.
        let p = (1..=2 * s + 1).find(|&k| !equal(&moments[k - 1], &reciprocal(k))).map(|k| k - 1);
        // C(k): k·Acᵏ⁻¹ = cᵏ, where cˢ is xˢ − π.
        let power = |k: usize, i: usize| if k < s { Number::int((i == k).into()) } else { self.nodes.0[i].negated() };
        let c = |&k: &usize| (0..s).all(|i| equal(&self.images[k - 1][i].times(&Number::count(k)), &power(k, i)));
        // D(k): k·bᵀ(cᵏ⁻¹Au) = bᵀ((1 − cᵏ)u) for u = 1, x, …, xˢ⁻¹.
        let d = |&k: &usize| {
            let left = |j: usize| dot(self.images[j].iter().zip(&moments[k - 1..])).times(&Number::count(k));
            (0..s).all(|j| equal(&left(j), &moments[j].minus(&moments[j + k])))
        };
        let (eta, zeta) = ((1..=s).take_while(c).count(), (1..=s).take_while(d).count());
        let order = p.filter(|&p| p <= eta + zeta + 1 && p <= 2 * eta + 2);
        order.ok_or_else(|| rejected("the simplifying assumptions do not settle the order"))
    }
}
