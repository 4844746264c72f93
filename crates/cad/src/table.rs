//! The leaves of a decomposition as rows of signs.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result};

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

/// Two leaves with the same signs, and the cells of the stack in which their paths part.
pub(crate) struct Conflict<'a> {
    pub(crate) stack: &'a Stack,
    pub(crate) cells: [usize; 2],
    pub(crate) leaves: [&'a Sample; 2],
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
                    deep(|| self.visit(&stack.children[cell.child].0, sections + cell.place % 2, cx))?;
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

    /// Pairs of rows with different values that differ in no sign: one at least for each row in such a pair.
    pub(crate) fn conflicts(&self, cx: &Context) -> Result<Vec<Conflict<'a>>> {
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
            // The nearest in the tree is the one that a separator must be near.
            let shared =
                |other: &usize| row.path.iter().zip(&self.rows[*other].path).take_while(|(a, b)| a == b).count();
            let Some(other) = alike.iter().take(256).max_by_key(shared) else { continue };
            let (stack, cells, key) = self.parting(&row.path, &self.rows[other].path)?;
            if seen.insert((key, cells)) {
                found.push(Conflict { stack, cells, leaves: [row.sample, self.rows[other].sample] });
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
            node = &stack.children[stack.cells[i].child].0;
        }
        Err(Error::Internal("one leaf has two values"))
    }
}
