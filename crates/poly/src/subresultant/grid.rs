//! The values of subresultants at the points of a staircase, modulo a prime.
//!
//! The lines along the first axis are taken in bundles. The other variables are evaluated once for each line, and
//! the first by Horner's rule at each point.

use std::ops::Range;

use super::bounds::{Entry, Support};
use super::euclid;
use super::staircase::{Frame, Nodes};
use crate::{Context, Result, sort};

/// The lines of a bundle.
const BUNDLE: usize = 64;

/// The points of a staircase, in the order of their evaluation.
pub(super) struct Grid<'a> {
    support: &'a Support,
    frame: &'a Frame,
    /// The axes before this one run along the lines: one, or none if each point is a line of its own.
    outer: usize,
    /// The first key, its place among the keys, and the length of each line, longest first.
    lines: Vec<(u64, usize, usize)>,
    /// The lines of each bundle, and the position of its first point.
    bundles: Vec<(Range<usize>, usize)>,
    /// The terms, with those side by side that agree in the outer axes.
    pub(super) terms: Vec<&'a Entry>,
}

/// The degrees of the remainders at all points of a bundle, and the values of each wanted subresultant.
pub(super) type Values = (Vec<usize>, Vec<Vec<f64>>);

/// The number of pairs that Euclid's algorithm takes at once, to stay in the cache.
pub(super) fn batch(support: &Support) -> usize {
    ((1 << 13) / (support.degrees[0] + support.degrees[1])).clamp(32, 256)
}

impl<'a> Grid<'a> {
    pub(super) fn new(support: &'a Support, frame: &'a Frame, limits: &[i64]) -> Self {
        let (outer, mut lines, mut points) = (usize::from(frame.axes() > 1), Vec::new(), 0);
        frame.lines(limits, &mut |key, length| {
            match outer {
                0 => lines.extend((0..length).map(|i| (key + i as u64, i, 1))),
                _ => lines.push((key, points, length)),
            }
            points += length;
            true
        });
        sort::by_key(&mut lines, |&(_, _, length)| !length as u64);
        let (mut bundles, mut position, size) = (Vec::new(), 0, if outer == 0 { batch(support) } else { BUNDLE });
        for (i, bundle) in lines.chunks(size).enumerate() {
            bundles.push((i * size..i * size + bundle.len(), position));
            position += bundle.iter().map(|line| line.2).sum::<usize>();
        }
        let mut terms: Vec<&Entry> = support.entries.iter().collect();
        support.axes[outer..].iter().for_each(|&place| sort::by_key(&mut terms, |term| term.steps[place].into()));
        Self { support, frame, outer, lines, bundles, terms }
    }

    pub(super) fn bundle_count(&self) -> usize {
        self.bundles.len()
    }

    /// For each coordinate along the lines of a bundle, the lines that reach it.
    fn layers(&self, bundle: usize) -> impl Iterator<Item = (usize, &[(u64, usize, usize)])> {
        let lines = &self.lines[self.bundles[bundle].0.clone()];
        (0..lines[0].2).map(move |i| (i, &lines[..lines.partition_point(|line| line.2 > i)]))
    }

    /// The places among the rising keys of the points, in the order of their evaluation.
    pub(super) fn order(&self) -> Vec<u32> {
        let layers = (0..self.bundles.len()).flat_map(|bundle| self.layers(bundle));
        layers.flat_map(|(i, lines)| lines.iter().map(move |line| (line.1 + i) as u32)).collect()
    }

    /// For each coefficient of the two polynomials and each power of the first axis, its values on the lines.
    fn on_lines(&self, bundle: usize, residues: &[f64], nodes: &Nodes, cx: &Context) -> Result<Vec<Vec<f64>>> {
        let (f, support, lines) = (&nodes.f, self.support, &self.lines[self.bundles[bundle].0.clone()]);
        let (width, outer) = (lines.len(), &support.axes[self.outer..]);
        let powers = |axis: usize| {
            let bases: Vec<f64> = lines.iter().map(|l| nodes.at(axis, self.frame.coordinate(l.0, axis))).collect();
            let mut powers = vec![1.0; width];
            for e in 0..support.steps(axis) {
                powers.extend_from_within(e * width..);
                f.mul(&mut powers[(e + 1) * width..], &bases);
            }
            powers
        };
        let powers: Vec<Vec<f64>> = (self.outer..support.axes.len()).map(powers).collect();
        let mut sums = vec![Vec::new(); support.degrees[0] + support.degrees[1] + 2];
        let (mut monomial, mut residues) = (vec![0.0; width], residues.iter());
        for like in self.terms.chunk_by(|a, b| outer.iter().all(|&place| a.steps[place] == b.steps[place])) {
            let mut factors = outer.iter().zip(&powers).map(|(&place, p)| &p[like[0].steps[place] as usize * width..]);
            monomial.copy_from_slice(&factors.next().unwrap_or(&[1.0])[..width]);
            factors.for_each(|factor| f.mul(&mut monomial, factor));
            for (term, &residue) in like.iter().zip(&mut residues) {
                let sum = &mut sums[term.operand * (support.degrees[0] + 1) + term.power];
                let start = if self.outer == 0 { 0 } else { term.steps[support.axes[0]] as usize * width };
                sum.resize(sum.len().max(start + width), 0.0);
                f.add_scaled(&mut sum[start..], residue, &monomial);
            }
            cx.charge(like.len() * width)?;
        }
        Ok(sums)
    }

    /// The values on a bundle; `None` if a point is unlucky. `residues` has those of the terms' coefficients.
    ///
    /// `wanted[j]` lists the positions at which the subresultant of index `j` is wanted.
    pub(super) fn values(
        &self,
        bundle: usize,
        residues: &[f64],
        wanted: &[&[u32]],
        nodes: &Nodes,
        cx: &Context,
    ) -> Result<Option<Values>> {
        let (f, sums) = (&nodes.f, self.on_lines(bundle, residues, nodes, cx)?);
        let (lines, mut position) = (self.bundles[bundle].0.len(), self.bundles[bundle].1);
        let (mut degrees, mut values) = (None, vec![Vec::new(); wanted.len()]);
        let (mut layers, mut rows, mut scaled) = (self.layers(bundle).peekable(), Vec::new(), Vec::new());
        while layers.peek().is_some() {
            let (mut taken, mut width) = (Vec::new(), 0);
            while let Some((i, layer)) = layers.next_if(|l| width == 0 || width + l.1.len() <= batch(self.support)) {
                taken.push((if self.outer == 0 { 0.0 } else { nodes.at(0, i) }, width..width + layer.len()));
                width += layer.len();
            }
            rows.clear();
            rows.resize(sums.len() * width, 0.0);
            for (row, sum) in rows.chunks_exact_mut(width).zip(&sums).filter(|(_, sum)| !sum.is_empty()) {
                let (low, top) = sum.split_at(sum.len() - lines);
                for (node, range) in &taken {
                    let part = &mut row[range.clone()];
                    part.copy_from_slice(&top[..range.len()]);
                    low.rchunks_exact(lines).for_each(|coefficient| f.scale_add(part, *node, coefficient));
                }
            }
            cx.charge(2 * rows.len())?;
            let (a, b) = rows.split_at_mut((self.support.degrees[0] + 1) * width);
            let found = euclid::chains(f, [a, b], width, cx, &mut |j, remainder, factors| {
                let Some(wanted) = wanted.get(j) else { return };
                let [start, end] = [position, position + width].map(|p| wanted.partition_point(|&w| (w as usize) < p));
                if start < end {
                    scaled.clear();
                    scaled.resize(remainder.len(), 0.0);
                    f.sub_products(&mut scaled, factors, remainder);
                    for &point in &wanted[start..end] {
                        values[j].extend(scaled.chunks_exact(width).map(|row| -row[point as usize - position]));
                    }
                }
            })?;
            if found.is_none() || degrees.is_some() && degrees != found {
                return Ok(None);
            }
            (degrees, position) = (found, position + width);
        }
        Ok(degrees.map(|degrees| (degrees, values)))
    }
}
