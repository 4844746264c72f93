//! The leaves of a decomposition as rows of signs, and polynomials that tell apart those with the same signs.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Poly, Result};

use crate::bits::Bits;
use crate::projection::Needs;
use crate::sample::Sample;
use crate::tree::{Node, Stack, UNSOLVED};

/// A leaf. A polynomial that cuts no stack on the way to it has no sign.
pub(crate) struct Row<'a> {
    pub(crate) signs: Vec<(usize, Ordering)>,
    pub(crate) value: u64,
    pub(crate) sample: &'a Sample,
    /// The cell in each stack.
    path: Vec<usize>,
    pub(crate) sections: usize,
}

pub(crate) struct Table<'a> {
    root: &'a Node,
    pub(crate) polys: Vec<Poly>,
    /// Distinct in their signs or their value, the more generic first.
    pub(crate) rows: Vec<Row<'a>>,
    /// For each polynomial, the rows where it is negative, 0 and positive.
    pub(crate) columns: Vec<[Bits; 3]>,
    /// What the leaves need, if they are open.
    pub(crate) needs: Needs,
}

struct Collector<'a> {
    places: HashMap<Poly, usize>,
    polys: Vec<Poly>,
    rows: Vec<Row<'a>>,
    seen: HashMap<(Vec<(usize, Ordering)>, u64), usize>,
    signs: Vec<(usize, Ordering)>,
    path: Vec<usize>,
    needs: Needs,
    is_truth: bool,
}

impl<'a> Collector<'a> {
    fn visit(&mut self, node: &'a Node, sections: usize, cx: &Context) -> Result<()> {
        cx.charge(200 + 12 * self.signs.len())?;
        match node {
            Node::Outside => {}
            Node::Leaf(value, sample, needs) => {
                self.needs.extend(needs);
                let value = &if self.is_truth && *value != UNSOLVED { 1.min(*value) } else { *value };
                let row =
                    || Row { signs: self.signs.clone(), value: *value, sample, path: self.path.clone(), sections };
                let place = *self.seen.entry((self.signs.clone(), *value)).or_insert(self.rows.len());
                match self.rows.get_mut(place) {
                    Some(own) if sections < own.sections => *own = row(),
                    Some(_) => {}
                    None => self.rows.push(row()),
                }
            }
            Node::Stack(stack) => {
                let place = |p: &Poly| {
                    *self.places.entry(p.clone()).or_insert_with(|| {
                        self.polys.push(p.clone());
                        self.polys.len() - 1
                    })
                };
                let (places, known): (Vec<usize>, _) = (stack.cuts.iter().map(place).collect(), self.signs.len());
                for (step, cell) in stack.cells.iter().enumerate() {
                    self.signs.extend(places.iter().copied().zip(cell.signs.iter().copied()));
                    self.path.push(step);
                    deep(|| self.visit(&stack.children[cell.child], sections + usize::from(cell.is_section), cx))?;
                    self.path.pop();
                    self.signs.truncate(known);
                }
            }
        }
        Ok(())
    }
}

/// The place of a sign in a column.
pub(crate) fn slot(sign: Ordering) -> usize {
    (sign as isize + 1) as usize
}

impl<'a> Table<'a> {
    /// If the table `is_truth`, every positive value counts as 1.
    pub(crate) fn new(root: &'a Node, is_truth: bool, cx: &Context) -> Result<Self> {
        let (places, polys, rows, seen, signs, path, needs) = Default::default();
        let mut collector = Collector { places, polys, rows, seen, signs, path, needs, is_truth };
        collector.visit(root, 0, cx)?;
        let Collector { polys, mut rows, needs, .. } = collector;
        rows.sort_by_key(|row| row.sections);
        cx.charge(polys.len() * rows.len() / 8)?;
        let mut columns = vec![[(); 3].map(|()| Bits::none(rows.len())); polys.len()];
        for (place, row) in rows.iter().enumerate() {
            row.signs.iter().for_each(|&(p, sign)| columns[p][slot(sign)].insert(place));
        }
        Ok(Self { root, polys, rows, columns, needs })
    }

    pub(crate) fn with_value(&self, value: u64) -> Bits {
        let mut rows = Bits::none(self.rows.len());
        (0..self.rows.len()).filter(|&row| self.rows[row].value == value).for_each(|row| rows.insert(row));
        rows
    }

    /// Further polynomials, if some rows with different values differ in no sign.
    pub(crate) fn separators(&self, cx: &Context) -> Result<Vec<Poly>> {
        let (mut found, mut seen, mut others) = (Vec::new(), HashSet::new(), HashMap::new());
        for row in &self.rows {
            let all = || self.with_value(row.value).complement(self.rows.len());
            let mut alike = others.entry(row.value).or_insert_with(all).clone();
            for &(p, sign) in row.signs.iter().rev() {
                cx.charge(10 + self.rows.len() / 64)?;
                (0..3).filter(|&other| other != slot(sign)).for_each(|other| alike.remove_all(&self.columns[p][other]));
                if alike.is_empty() {
                    break;
                }
            }
            let Some(other) = alike.iter().next() else { continue };
            let (stack, cells, key) = self.parting(&row.path, &self.rows[other].path)?;
            if seen.insert((key, cells)) {
                separate(stack, cells, &mut found, cx)?;
            }
        }
        Ok(found)
    }

    /// The stack in which two paths part, their cells there, and the path to it.
    fn parting<'p>(&self, a: &'p [usize], b: &[usize]) -> Result<(&'a Stack, [usize; 2], &'p [usize])> {
        let mut node = self.root;
        for (level, (&i, &j)) in a.iter().zip(b).enumerate() {
            let Node::Stack(stack) = node else { break };
            if i != j {
                return Ok((stack, [i.min(j), i.max(j)], &a[..level]));
            }
            node = &stack.children[stack.cells[i].child];
        }
        Err(Error::Internal("one leaf has two values"))
    }
}

/// Sees that `found` has a polynomial with different signs on two cells. By Thom's lemma, some derivative of a cut has.
fn separate(stack: &Stack, [low, high]: [usize; 2], found: &mut Vec<Poly>, cx: &Context) -> Result<()> {
    let v = stack.base.dimension();
    let mut ends = Vec::new();
    for cell in [low, high] {
        ends.push(stack.base.above(&mut stack.cells[cell].root.clone(), &[], cx)?);
    }
    let mut parts = |p: &Poly| Ok(p.main_variable() == Some(v) && ends[0].sign_of(p, cx)? != ends[1].sign_of(p, cx)?);
    for p in found.iter() {
        if parts(p)? {
            return Ok(());
        }
    }
    let x = Poly::variable(Field::RATIONALS, v);
    let mut candidates = vec![x.clone()];
    if v == 0 {
        let mut fractions: Vec<BigRational> =
            stack.cells[low..=high].iter().filter_map(|c| c.root.value().cloned()).collect();
        // One that lies in either cell would cut that in two.
        fractions.retain(|q| [low, high].iter().all(|&end| stack.cells[end].root.value() != Some(q)));
        fractions.sort_by_key(|q| (q.denom().clone(), q.numer().magnitude().clone()));
        let linear =
            |q: &BigRational| &x.scale(&q.denom().clone().into()) - &Poly::constant(x.field(), q.numer().clone());
        candidates.extend(fractions.first().map(linear));
    }
    let mut derivatives = Vec::new();
    for p in &stack.residues {
        derivatives
            .extend(std::iter::successors(Some(p.clone()), |p| Some(p.derivative(v))).take(p.degree(v) as usize));
    }
    derivatives.retain(|p| !stack.cuts.contains(p));
    derivatives.sort_by_key(|p| (p.total_degree(), p.term_count()));
    for p in candidates.iter().chain(&derivatives) {
        if parts(p)? {
            for factor in p.factor(cx)?.distinct() {
                if parts(factor)? {
                    found.push(factor.clone());
                    return Ok(());
                }
            }
        }
    }
    Err(Error::Internal("no derivative parts two cells"))
}
