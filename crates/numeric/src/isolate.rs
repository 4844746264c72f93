//! Encloses each complex root of a square-free polynomial in a disk of its own.
//!
//! The proof is Gerschgorin's: for distinct nodes `b_i` with Weierstrass corrections `W_i`, the disks of radius
//! `n |W_i|` around them hold all `n` roots, and a disk that meets no other holds exactly one.

use std::f64::consts::TAU;

use ctd_poly::{Context, Result};
use ctd_real::internal::{Ball, EXACT, Float};

use crate::evaluate::Univariate;
use crate::secular;

/// A disk is accepted when the others are this many radii away for each root, as Newton's method then needs.
const SEPARATION: f64 = 32.0;
/// A cluster is restarted when that shrinks it by this many bits.
const RESTART_GAIN: f64 = 2.0;
/// Bits of a double.
const DOUBLE: u64 = 53;

/// A disk with exactly one root.
pub(crate) struct Disk {
    pub(crate) ball: Ball,
    /// From each point within a few radii, every other root is farther than this.
    pub(crate) clearance: Float,
}

/// Approximations to all roots.
struct Nodes<'a> {
    f: &'a Univariate,
    points: Vec<Ball>,
    /// The values of `f`, made monic.
    values: Vec<Float>,
    /// The differences of the points, none of them 0.
    gaps: Vec<Vec<Float>>,
}

/// Disks for the roots of `f`, which is square-free, of degree 2 or more, and not 0 at 0.
pub(crate) fn isolate(f: &Univariate, cx: &Context) -> Result<Vec<Disk>> {
    let n = f.degree();
    let sizes: Vec<_> =
        f.terms.iter().rev().map(|(e, c)| (*e as usize, Ball::from(c.clone()).float().log2())).collect();
    let mut nodes =
        Nodes { f, points: vec![Ball::ZERO; n], values: vec![Float::ZERO; n], gaps: vec![vec![Float::ZERO; n]; n] };
    let mut moved: Vec<(usize, Ball)> = circles(&sizes).into_iter().map(Ball::from).enumerate().collect();
    loop {
        nodes.relocate(moved, cx)?;
        let corrections = nodes.corrections(cx)?;
        // The factor 2 covers all rounding: a few times 2^-50 for each of n gaps.
        let radii: Vec<Float> = corrections.iter().map(|w| w.abs().times(2.0 * n as f64)).collect();
        let (mut nearest, mut active) = (Vec::with_capacity(n), Vec::new());
        for (i, gaps) in nodes.gaps.iter().enumerate() {
            cx.check()?;
            let mut others = (0..n).filter(|&j| j != i);
            nearest.push(others.clone().map(|j| gaps[j].abs()).reduce(Float::min).unwrap_or(Float::ONE));
            // A small disk inside a large one need not hold a root, so its node must go on moving.
            let margin = radii[i].times(SEPARATION * n as f64);
            active.extend(others.any(|j| !(margin + radii[j]).below(gaps[j].abs())).then_some(i));
        }
        if active.is_empty() {
            let disks = nodes.points.into_iter().zip(radii).zip(nearest);
            return Ok(disks
                .map(|((z, radius), gap)| Disk { ball: z.widened(radius), clearance: gap.times(0.5) })
                .collect());
        }
        moved = Vec::new();
        for cluster in nodes.clusters(&active, &radii, cx)? {
            moved.extend(cluster.iter().copied().zip(nodes.restart(&cluster, cx)?));
        }
        if moved.is_empty() {
            let moves = secular::moves(&nodes.gaps, &corrections, &active, cx)?;
            moved.extend(active.iter().map(|&i| (i, nodes.points[i].clone().add(moves[i].into(), EXACT))));
        }
    }
}

/// Points on circles of the sizes that the Newton polygon gives the roots, smallest first.
///
/// `sizes` holds the exponents, rising, of the non-zero coefficients, with their logarithms.
fn circles(sizes: &[(usize, f64)]) -> Vec<Float> {
    let slope = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for &point in sizes {
        while matches!(hull[..], [.., a, b] if slope(a, b) >= slope(b, point)) {
            hull.pop();
        }
        hull.push(point);
    }
    let mut points = vec![Float::ZERO; sizes.first().map_or(0, |first| first.0)];
    for edge in hull.windows(2) {
        let (count, size) = (edge[1].0 - edge[0].0, slope(edge[0], edge[1]));
        // The turn breaks the symmetries of real polynomials, which the iteration would keep.
        let turn = 0.7 + 2.4 * edge[0].0 as f64;
        points.extend((0..count).map(|k| Float::polar(size, turn + TAU * k as f64 / count as f64)));
    }
    points
}

impl Nodes<'_> {
    fn relocate(&mut self, moved: Vec<(usize, Ball)>, cx: &Context) -> Result<()> {
        let lead = Ball::from(self.f.terms[0].1.clone()).float();
        let mut waiting = vec![false; self.points.len()];
        moved.iter().for_each(|&(i, _)| waiting[i] = true);
        for (i, mut z) in moved {
            while !self.place(i, &z, &waiting) {
                let nudge = Float::new(0.6, 0.8, z.exponent);
                z = z.add(nudge.into(), EXACT);
            }
            self.values[i] = self.f.value(&z, DOUBLE, cx)?.float() / lead;
            (self.points[i], waiting[i]) = (z, false);
        }
        Ok(())
    }

    /// Sets the gaps from `z`, as the point `i`, to the points that are not waiting. False if it is one of them.
    fn place(&mut self, i: usize, z: &Ball, waiting: &[bool]) -> bool {
        (0..waiting.len()).filter(|&j| !waiting[j]).all(|j| {
            let gap = z.clone().sub(self.points[j].clone(), EXACT).float();
            (self.gaps[i][j], self.gaps[j][i]) = (gap, -gap);
            !gap.is_zero()
        })
    }

    fn corrections(&self, cx: &Context) -> Result<Vec<Float>> {
        let product = |gaps: &[Float]| gaps.iter().filter(|gap| !gap.is_zero()).fold(Float::ONE, |p, &gap| p * gap);
        self.gaps.iter().zip(&self.values).map(|(gaps, &value)| cx.check().map(|()| value / product(gaps))).collect()
    }

    /// The groups of several active nodes whose disks hang together.
    fn clusters(&self, active: &[usize], radii: &[Float], cx: &Context) -> Result<Vec<Vec<usize>>> {
        let (mut rest, mut clusters) = (active.to_vec(), Vec::new());
        while let Some(seed) = rest.pop() {
            let (mut cluster, mut visited) = (vec![seed], 0);
            while let Some(&i) = cluster.get(visited) {
                cx.check()?;
                cluster.extend(rest.extract_if(.., |j| self.gaps[i][*j].abs().below(radii[i] + radii[*j])));
                visited += 1;
            }
            clusters.extend(Some(cluster).filter(|cluster| cluster.len() > 1));
        }
        Ok(clusters)
    }

    /// Better points for a cluster whose roots lie much closer together than its nodes; otherwise none.
    ///
    /// Iteration nears a cluster of `m` roots only linearly. Its centre is a simple root of the derivative of order
    /// `m - 1`, which Newton's method finds at once, and Taylor's coefficients there give the size of the cluster.
    fn restart(&self, cluster: &[usize], cx: &Context) -> Result<Vec<Ball>> {
        let (m, gaps) = (cluster.len(), &self.gaps[cluster[0]]);
        let mean = cluster.iter().fold(Float::ZERO, |sum, &j| sum - gaps[j]).times(1.0 / m as f64);
        let spread = cluster.iter().map(|&j| (gaps[j] + mean).log2()).fold(f64::MIN, f64::max);
        // A median, so that one stray node does not undo the progress of the others.
        let mut widths: Vec<f64> = (0..m).map(|k| self.gaps[cluster[k]][cluster[(k + m / 2) % m]].log2()).collect();
        let width = *widths.select_nth_unstable_by(m / 2, f64::total_cmp).1;
        let mut derivatives = vec![self.f.derivative(1)];
        for order in 2..=m {
            cx.check()?;
            derivatives.push(derivatives[order - 2].derivative(order));
        }
        let taylor: Vec<&Univariate> = [self.f].into_iter().chain(&derivatives).collect();
        let mut centre = self.points[cluster[0]].clone().add(mean.into(), EXACT);
        let (mut best, mut size, mut bits) = (Vec::new(), width - 1.0 - RESTART_GAIN, DOUBLE);
        loop {
            let slope = taylor[m].value(&centre, bits, cx)?.mul(&Float::ONE.times(m as f64).into(), EXACT);
            let step = taylor[m - 1].value(&centre, bits, cx)?.div(&slope, bits);
            let Some(step) = step.filter(|step| step.float().log2() < spread + 1.0) else { return Ok(best) };
            centre = centre.sub(step.centre(), EXACT);
            let top = taylor[m].value(&centre, 8, cx)?.float().log2();
            let mut sizes = Vec::new();
            for (order, p) in taylor[..m].iter().enumerate() {
                let value = p.value(&centre, 8, cx)?.float();
                // Each coefficient bounds the outer circle from below, so a hopeless attempt ends early.
                if top.is_infinite() || (value.log2() - top) / (m - order) as f64 >= size {
                    return Ok(best);
                }
                sizes.extend((!value.is_zero()).then(|| (order, value.log2())));
            }
            sizes.push((m, top));
            let offsets = circles(&sizes);
            size = offsets[m - 1].log2() - RESTART_GAIN;
            best = offsets.into_iter().map(|offset| centre.clone().add(offset.into(), EXACT)).collect();
            bits = DOUBLE + 2 * (spread - size).min(f64::from(u32::MAX)) as u64;
        }
    }
}
