//! Quick simplification: atoms are factored, and each part of a formula is read in the light of the atoms around it
//! (Dolzmann and Sturm, 1997).

use std::collections::{BTreeMap, HashSet};

use ctd_formula::{Atom, Formula, Signs, View};
use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result, Var};

use crate::estimate::{power, signs_by_terms};
use crate::interval::Ranges;

/// A formula with more atoms, once written out, is left as it is.
const LARGEST: u64 = 1 << 20;

/// Signs that are known, by normalized polynomial.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    signs: BTreeMap<Poly, Signs>,
    variables: BTreeMap<Var, Signs>,
    ranges: Ranges,
}

impl Facts {
    /// What the atoms at the top of a conjunction say.
    pub fn of(formula: &Formula) -> Self {
        let mut facts = Self::default();
        for part in conjuncts(formula) {
            if let View::Atom(atom) = part.view() {
                facts.learn(&atom);
            }
        }
        facts
    }

    /// A set with all signs that a normalized polynomial can have.
    pub fn signs(&self, p: &Poly) -> Signs {
        let by_terms = signs_by_terms(p, |v| self.variables.get(&v).copied().unwrap_or(Signs::ANY));
        by_terms & self.signs.get(p).copied().unwrap_or(Signs::ANY) & self.ranges.signs(p)
    }

    fn learn(&mut self, atom: &Atom) {
        let p = atom.polynomial();
        let own = self.signs.entry(p.clone()).or_insert(Signs::ANY);
        *own = *own & atom.signs();
        if let Some(v) = self.ranges.learn(atom) {
            let x = Poly::variable(Field::RATIONALS, v);
            self.variables.insert(v, self.signs(&x));
        }
    }

    pub(crate) fn without(&self, bound: &[Var]) -> Self {
        let mut facts = Self::default();
        let kept = self.signs.iter().filter(|(p, _)| bound.iter().all(|&v| p.degree(v) == 0));
        kept.for_each(|(p, &signs)| facts.learn(&Atom::new(p, signs)));
        facts
    }
}

/// The parts of a conjunction, or the formula itself.
pub fn conjuncts(formula: &Formula) -> Vec<Formula> {
    if let View::All(parts) = formula.view() { parts } else { vec![formula.clone()] }
}

/// The parts of a disjunction, or the formula itself.
pub(crate) fn disjuncts(formula: &Formula) -> Vec<Formula> {
    if let View::Any(parts) = formula.view() { parts } else { vec![formula.clone()] }
}

/// A formula that is equivalent where the facts hold. An atom of it is irreducible, or an inequality without a square.
pub fn tidy(formula: &Formula, facts: &Facts, cx: &Context) -> Result<Formula> {
    cx.charge(400)?;
    match formula.view() {
        _ if formula.size() > LARGEST => Ok(formula.clone()),
        View::Atom(atom) => factored(&atom, facts, cx),
        View::All(parts) => deep(|| conjunction(parts, facts, cx)),
        View::Exists(bound, body) => {
            let body = deep(|| tidy(&body, &facts.without(&bound), cx))?;
            let free = body.free_variables();
            Ok(Formula::exists(bound.into_iter().filter(|v| free.contains(v)), body))
        }
        View::Any(_) | View::ForAll(..) => Ok(!tidy(&!formula.clone(), facts, cx)?),
    }
}

fn conjunction(mut pending: Vec<Formula>, outer: &Facts, cx: &Context) -> Result<Formula> {
    cx.charge(60 * outer.signs.len())?;
    let (mut facts, mut atoms, mut others) = (outer.clone(), BTreeMap::<Poly, Signs>::new(), Vec::new());
    // A part is read again whenever an atom was learnt after it, a few times.
    for round in 0..4 {
        pending.sort_by_key(|part| match part.view() {
            View::Atom(atom) => (false, atom.polynomial().degrees().count() as u64),
            _ => (true, part.size()),
        });
        let mut is_stale = false;
        for part in pending.drain(..) {
            for part in conjuncts(&tidy(&part, &facts, cx)?) {
                match part.view() {
                    View::Atom(atom) => {
                        facts.learn(&atom);
                        let own = atoms.entry(atom.polynomial().clone()).or_insert(Signs::ANY);
                        (*own, is_stale) = (*own & atom.signs(), is_stale || !others.is_empty());
                    }
                    _ if part.truth() == Some(false) => return Ok(part),
                    _ => others.push(part),
                }
            }
        }
        if !is_stale || round == 3 {
            break;
        }
        pending = std::mem::take(&mut others);
    }
    let atoms: Vec<Atom> = atoms.iter().map(|(p, &signs)| Atom::new(p, signs)).collect();
    let kept = atoms.iter().filter(|atom| !facts.ranges.makes_needless(atom)).cloned();
    Ok(Formula::all(kept.map(Formula::from).chain(unabsorbed(others))))
}

/// Disjunctions without those that hold all parts of another.
fn unabsorbed(parts: Vec<Formula>) -> Vec<Formula> {
    if parts.len() > 200 {
        return parts;
    }
    let sets: Vec<HashSet<Formula>> = parts.iter().map(|part| disjuncts(part).into_iter().collect()).collect();
    let absorbs = |i: usize, j: usize| (sets[i].len(), i) < (sets[j].len(), j) && sets[i].is_subset(&sets[j]);
    parts
        .into_iter()
        .enumerate()
        .filter(|&(j, _)| !(0..sets.len()).any(|i| absorbs(i, j)))
        .map(|(_, part)| part)
        .collect()
}

fn factored(atom: &Atom, facts: &Facts, cx: &Context) -> Result<Formula> {
    cx.charge(60 * atom.polynomial().term_count())?;
    let whole = irreducible(atom, facts);
    if whole.truth().is_some() || atom.polynomial().total_degree() == 1 {
        return Ok(whole);
    }
    let found = atom.polynomial().split(cx)?;
    if let [(_, 1)] = found.factors() {
        return Ok(whole);
    }
    // The sign is that of the product of `odd`, unless one of `even` vanishes.
    let (mut signs, mut odd, mut even) = (atom.signs(), Vec::new(), Vec::new());
    for (p, exponent) in found.factors() {
        let own = power(facts.signs(p), *exponent);
        if own.is_within(Signs::NONPOSITIVE) && own != Signs::ZERO {
            signs = -signs;
        }
        let is_odd = Signs::NONZERO.is_within(own) && ![Signs::ZERO, Signs::NONZERO].contains(&atom.signs());
        if is_odd { &mut odd } else { &mut even }.push(p);
    }
    let product = irreducible(&Atom::new(&Poly::product(Field::RATIONALS, odd, cx)?, signs), facts);
    let zero = Formula::any(even.into_iter().map(|p| irreducible(&Atom::new(p, Signs::ZERO), facts)));
    Ok(if Signs::ZERO.is_within(signs) { Formula::any([zero, product]) } else { Formula::all([!zero, product]) })
}

/// The atom, a constant, or an equation or inequation in its place.
fn irreducible(atom: &Atom, facts: &Facts) -> Formula {
    let possible = facts.signs(atom.polynomial());
    match (possible & atom.signs(), possible & !atom.signs()) {
        (Signs::NONE, _) => Formula::constant(false),
        (_, Signs::NONE) => Formula::constant(true),
        (Signs::ZERO, _) => atom.with(Signs::ZERO).into(),
        (_, Signs::ZERO) => atom.with(Signs::NONZERO).into(),
        _ if !Signs::ZERO.is_within(possible) => atom.with(atom.signs() & possible).into(),
        _ => atom.clone().into(),
    }
}
