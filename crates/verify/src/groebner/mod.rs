//! The GB-verifier. It uses ideals and polynomial arithmetic, and nothing of regular chains.

mod difference;
mod locus;

use std::slice::from_ref;

use ctd_ideal::MonomialOrder;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Piece, Poly, Result, Var};

use self::difference::subtract;
use self::locus::Locus;
use crate::Solutions;
use crate::engine::{Engine, Layer};
use crate::fibres::{Precision, fibres};
use crate::pieces::{off_zeros, on_zeros, part_at, quasi_component};

pub(crate) struct Groebner<'a> {
    pub(crate) field: Field,
    pub(crate) cx: &'a Context,
}

impl Groebner<'_> {
    fn locus(&self, piece: &Piece) -> Result<Option<Locus>> {
        Locus::everything(self.field).restrict(piece, self.cx)
    }
}

impl Engine for Groebner<'_> {
    fn context(&self) -> &Context {
        self.cx
    }

    fn on<'a>(&'a self, cx: &'a Context) -> Box<dyn Engine + 'a> {
        Box::new(Groebner { cx, ..*self })
    }

    fn is_empty(&self, piece: &Piece) -> Result<bool> {
        Ok(self.locus(piece)?.is_none())
    }

    fn difference(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
        Ok(self.cx.map(left, |piece, cx| subtract(self.field, piece, right, cx))?.concat())
    }

    fn outside_closure(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
        // A closure costs the basis of a whole chain, which an exact decomposition does not need.
        let rest = self.difference(left, right)?;
        if rest.is_empty() || right.iter().all(|piece| piece.inequations.is_empty()) {
            return Ok(rest);
        }
        let closure = |piece: &Piece, cx: &Context| match piece.inequations.is_empty() {
            true => Ok(Some(piece.clone())),
            false => Ok(Groebner { cx, ..*self }
                .locus(piece)?
                .map(|locus| Piece::new(locus.ideal().basis().to_vec(), Vec::new()))),
        };
        let closures: Vec<Piece> = self.cx.map(right, closure)?.into_iter().flatten().collect();
        self.difference(&rest, &closures)
    }

    /// Where its initial does not vanish, the element of least degree in `v` of an elimination basis generates the
    /// specialized ideal (Kalkbrener 1997). So each equation is the gcd of all, with its multiplicities.
    fn layers(&self, piece: &Piece, v: Var) -> Result<Vec<Layer>> {
        let (mut next, mut layers) = (self.locus(piece)?, Vec::new());
        while let Some(locus) = next.take() {
            let (lower, upper) = part_at(&locus.ideal().basis_in(&MonomialOrder::Blocks(vec![v]), self.cx)?, v);
            let (below, inequations) = part_at(locus.inequations(), v);
            let (mut base, equation) = (Piece::new(lower, below), upper.into_iter().min_by_key(|g| g.degree(v)));
            if let Some(initial) = equation.as_ref().map(Poly::initial).filter(|h| !h.is_constant()) {
                base = off_zeros(&base, &initial);
                next = locus.restrict(&Piece::new(vec![initial], Vec::new()), self.cx)?;
            }
            layers.push(Layer { base, equation, inequations });
        }
        Ok(layers)
    }

    fn gcd(&self, base: &Piece, p: &Poly, q: &Poly, v: Var) -> Result<Vec<(Piece, Poly)>> {
        let layers = self.layers(&on_zeros(base, &[p.clone(), q.clone()]), v)?;
        let mut parts: Vec<_> = layers.into_iter().filter_map(|layer| Some((layer.base, layer.equation?))).collect();
        let shared: Vec<Piece> = parts.iter().map(|part| part.0.clone()).collect();
        let coprime =
            if shared.is_empty() { vec![base.clone()] } else { subtract(self.field, base, &shared, self.cx)? };
        parts.extend(coprime.into_iter().map(|part| (part, Poly::one(self.field))));
        Ok(parts)
    }

    /// The free variables are independent on every component of the chain, and on no smaller set. So `h` vanishes
    /// on a component exactly when each of them takes infinitely many values on the zeros of `h`.
    fn irregular(&self, region: &Piece, chain: &[Poly], h: &Poly, floor: Var) -> Result<Vec<Piece>> {
        let mut pieces = vec![on_zeros(&region.meet(&quasi_component(chain.to_vec())), from_ref(h))];
        for v in (floor..h.main_variable().map_or(0, |top| top + 1)).rev() {
            let is_bound = chain.iter().any(|t| t.main_variable() == Some(v));
            for piece in std::mem::take(&mut pieces) {
                let images = fibres(&piece, v, Precision::Finiteness, self)?.into_iter();
                pieces.extend(images.filter(|image| is_bound || image.1 == Solutions::Infinite).map(|image| image.0));
            }
        }
        Ok(pieces)
    }

    fn describe(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        let mut described = Vec::new();
        for piece in &pieces {
            if let Some(piece) = self.locus(piece)?.map(|locus| locus.describe(self.cx)).transpose()? {
                described.extend((!described.contains(&piece)).then_some(piece));
            }
        }
        Ok(described)
    }
}
