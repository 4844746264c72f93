//! The locally closed sets of which a constructible set is given as the union.

use ctd_poly::{Piece, Poly};

/// The zeros of the equations, outside those of each hole.
pub(crate) struct Segment {
    pub(crate) equations: Vec<Poly>,
    pub(crate) holes: Vec<Vec<Poly>>,
}

impl Segment {
    /// The polynomials that are a hole by themselves.
    pub(crate) fn inequations(&self) -> Vec<Poly> {
        self.holes.iter().filter(|hole| hole.len() == 1).flatten().cloned().collect()
    }
}

/// Segments with the same union as the pieces.
///
/// Pieces that differ in one inequation are joined, since a hole is cheaper to cut out whole than by one
/// hypersurface after another.
pub(crate) fn segments(pieces: &[Piece]) -> Vec<Segment> {
    let mut sorted = Vec::new();
    for piece in pieces {
        let mut equations = distinct(&piece.equations);
        equations.retain(|f| !f.is_zero());
        sorted.push(Piece::new(equations, distinct(&piece.inequations)));
    }
    sorted.sort();
    let mut segments = Vec::new();
    for group in sorted.chunk_by(|a, b| a.equations == b.equations) {
        let Piece { equations, inequations: first, .. } = &group[0];
        let is_common = |h: &Poly| group.iter().all(|piece| piece.inequations.binary_search(h).is_ok());
        let common: Vec<_> = first.iter().filter(|h| is_common(h)).map(|h| vec![h.clone()]).collect();
        let mut joined = Vec::new();
        let mut add = |holes: Vec<_>| {
            segments.push(Segment { equations: equations.clone(), holes: [common.clone(), holes].concat() });
        };
        for piece in group {
            match &piece.inequations.iter().filter(|h| !is_common(h)).cloned().collect::<Vec<_>>()[..] {
                [h] => joined.push(h.clone()),
                own => add(own.iter().map(|h| vec![h.clone()]).collect()),
            }
        }
        if !joined.is_empty() {
            add(vec![distinct(&joined)]);
        }
    }
    segments.sort_by_key(|segment| segment.equations.len());
    segments
}

fn distinct(polys: &[Poly]) -> Vec<Poly> {
    let mut polys: Vec<_> = polys.iter().map(Poly::normalized).collect();
    polys.sort();
    polys.dedup();
    polys
}
