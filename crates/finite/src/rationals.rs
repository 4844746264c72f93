//! The solutions over the rationals: guessed from images, split into components, and proven.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Int, Poly, Result};

use crate::component::{Component, image};
use crate::f4::Trace;
use crate::image::Image;
use crate::lifting::Images;
use crate::multiplicity::{has_arc, weight};
use crate::proof::Count;
use crate::quotient::Quotient;
use crate::shape::{Shape, kronecker};
use crate::word::{Prime, Primes, Residues};
use crate::{form, height};

/// An attempt fails only by a special prime or a special form, so after this many the system is left to other ways.
const ATTEMPTS: u32 = 24;

/// The components of the solutions, from a first image. Unless the solutions are `known` to be finitely many, a later
/// image with too many ends the attempts.
pub(crate) fn components(first: Image, known: bool, cx: &Context) -> Result<Option<Vec<Component>>> {
    let (equations, variables) = (first.equations.clone(), first.basis.variables);
    let (mut primes, mut random, mut image) = (Primes::below(first.basis.prime), Random::new(0), Some(first));
    for failures in 0..ATTEMPTS {
        match image.map(|image| image.solve(failures, &mut primes, &mut random, cx)).transpose()? {
            Some(Some(components)) => return Ok(Some(components)),
            None if !known => break,
            _ => tracing::debug!(failures, "unlucky"),
        }
        // Later attempts skip ever more primes, in case the input was made from them.
        primes.take(1 << failures.min(12))?;
        image = Image::of_rationals(&equations, variables, &mut primes, cx)?;
    }
    Ok(None)
}

/// A basis whose smallest variable seems to separate the solutions, and what is expected of its other images.
struct Plan<'a> {
    system: &'a Image,
    quotient: Quotient,
    first: Shape,
    /// The number of distinct solutions.
    count: usize,
    /// The number of variables, 0 or 1, that stand before those of the user.
    added: usize,
}

impl Image {
    /// One attempt.
    fn solve(
        mut self,
        failures: u32,
        primes: &mut Primes,
        random: &mut Random,
        cx: &Context,
    ) -> Result<Option<Vec<Component>>> {
        let (variables, size) = (self.basis.variables, self.staircase.len());
        if size == 0 {
            return Ok(Count::new(&self, 0.0, cx)?.is_proven(None, primes, cx)?.then(Vec::new));
        }
        let (quotient, first) = self.own_shape(random, cx)?;
        if first.degree() == size {
            let (count, form) = (first.eliminant(cx)?.len() - 1, (0..variables).map(|v| (v == 0).into()).collect());
            return self.finish(&Plan { system: &self, quotient, first, count, added: 0 }, form, primes, cx);
        }
        let (_, general) = self.general_shape(random, cx)?;
        let Some(point) = general.point(&general.eliminant(cx)?, cx)? else { return Ok(None) };
        let small = if failures == 0 { form::separating(&point, random, cx)? } else { None };
        let form = small.unwrap_or_else(|| form::general(variables, failures, random));
        tracing::debug!(?form, size, "separated");
        let term = |(v, &c): (usize, &i64)| Poly::variable(Field::RATIONALS, v + 1).scale(&c.into());
        let link = form.iter().enumerate().map(term).fold(-&Poly::variable(Field::RATIONALS, 0), |sum, p| &sum + &p);
        let equations: Vec<Poly> = self.equations.iter().map(|p| p.rename(|v| v + 1)).chain([link]).collect();
        let Some(mut system) = Image::new(&equations, variables + 1, self.basis.prime, cx)? else { return Ok(None) };
        let ((quotient, first), count) = (system.own_shape(random, cx)?, point.ring.degree());
        if first.degree() != general.degree() || system.staircase.len() != size {
            return Ok(None);
        }
        self.finish(&Plan { system: &system, quotient, first, count, added: 1 }, form, primes, cx)
    }

    /// Lifts, splits and proves.
    fn finish(
        &self,
        plan: &Plan<'_>,
        form: Vec<i64>,
        primes: &mut Primes,
        cx: &Context,
    ) -> Result<Option<Vec<Component>>> {
        let mut images = Images::default();
        let Some(row) = plan.row(&plan.first, cx)? else { return Ok(None) };
        images.push(self.basis.prime, row);
        let Some(whole) = plan.lift(&mut images, 0.0, primes, cx)? else { return Ok(None) };
        let whole = Component::of_row(&whole, &form);
        tracing::debug!(primes = images.len(), bits = height::length(&whole.scaled), "lifted");
        let (count, eliminant) = (Count::new(self, images.bits(), cx)?, whole.eliminant());
        let each = count.confirming_cost(&whole).min(plan.cost() as f64);
        let is_cheap = |bits: &f64| (bits - images.bits()) * each < count.substitution_cost(&whole);
        let bits = count.determining_bits(&whole).filter(is_cheap);
        // Factoring keeps only one thread busy, so the further images are taken beside it.
        let jobs = [None, bits.map(|bits| (bits, &mut images, &mut *primes))];
        let verdicts = cx.map_if(
            plan.cost() as u64 > cx.policy().worth_sharing,
            jobs.into_iter().take(1 + usize::from(bits.is_some())),
            |job, cx| {
                let Some((bits, images, primes)) = job else { return Ok((Some(eliminant.factor(cx)?), false)) };
                if each < plan.cost() as f64 {
                    return Ok((None, count.confirms(&whole, bits - images.bits(), primes, cx)?));
                }
                let again = plan.lift(images, bits, primes, cx)?.map(|row| Component::of_row(&row, &form));
                Ok((
                    None,
                    again.is_some_and(|again| again.scaled == whole.scaled && again.numerators == whole.numerators),
                ))
            },
        )?;
        let (Some(factors), is_solution) = (&verdicts[0].0, verdicts.iter().any(|verdict| verdict.1)) else {
            return Ok(None);
        };
        if factors.factors().iter().any(|&(_, multiplicity)| multiplicity > 1) {
            return Ok(None);
        }
        let mut components = split(&whole, &factors.distinct().collect::<Vec<_>>(), primes, cx)?;
        tracing::debug!(is_solution, parts = components.len(), "split");
        let holds = |own: &Component, cx: &Context| {
            // A small part is put into the equations sooner than it is compared with the whole.
            let solves = if is_solution && 4 * own.degree() > whole.degree() {
                own.is_part_of(&whole, cx)?
            } else {
                own.satisfies(&self.equations, cx)?
            };
            Ok(solves && own.is_faithful(cx)?)
        };
        if cx.map(&components, holds)?.contains(&false) {
            return Ok(None);
        }
        tracing::debug!("substituted");
        if !plan.is_reached(&self.equations, &components, cx)? || !count.is_proven(Some(&whole), primes, cx)? {
            return Ok(None);
        }
        tracing::debug!("counted");
        components.iter_mut().for_each(|own| own.height = own.height.min(count.height / own.degree() as f64));
        Ok(Some(components))
    }
}

impl Plan<'_> {
    /// The nanoseconds of an image.
    fn cost(&self) -> usize {
        self.system.basis.trace.cost() + self.quotient.cost()
    }

    /// The shape modulo another prime, unless that takes another course.
    fn shape(&self, prime: Prime, cx: &Context) -> Result<Option<Shape>> {
        let Image { equations, basis, .. } = self.system;
        let values = basis.trace.replay(Trace::start(equations, prime), prime, cx)?;
        values.map(|values| self.quotient.shape(prime, &values, &mut Random::new(prime.get().into()), cx)).transpose()
    }

    /// Whether distinct components of solutions of the user's equations have the total multiplicity of the image.
    fn is_reached(&self, equations: &[Poly], components: &[Component], cx: &Context) -> Result<bool> {
        let size = self.system.staircase.len();
        if components.iter().map(Component::degree).sum::<usize>() == size {
            return Ok(true);
        }
        let exponent = |own: &Component| {
            let factor = image(&own.eliminant(), self.first.prime);
            if factor.len() > 1 { self.first.exponent(&factor) } else { 1 }
        };
        let exact = |own: &Component, cx: &Context| {
            weight(equations, [&own.eliminant(), &own.denominator()], &own.numerators(), &own.form, exponent(own), cx)
        };
        let shape = |prime: Prime, cx: &Context| {
            Ok(self.shape(prime, cx)?.map(|own| Shape { numerators: own.numerators[self.added..].to_vec(), ..own }))
        };
        // Each weight, and whether it may be too low.
        let mut weights = cx.map_if(false, components, |own, cx| match exponent(own) {
            exponent @ 2.. if own.degree() > 1 && has_arc(equations, own, exponent, shape, cx)? => {
                Ok((own.degree() * exponent as usize, true))
            }
            _ => Ok((exact(own, cx)?, false)),
        })?;
        let total = |weights: &[(usize, bool)]| weights.iter().map(|own| own.0).sum::<usize>();
        for (place, own) in components.iter().enumerate() {
            if weights[place].1 && total(&weights) < size {
                weights[place].0 = exact(own, cx)?;
            }
        }
        Ok(total(&weights) == size)
    }

    /// The image of Kronecker's form, if the shape is the expected one.
    fn row(&self, shape: &Shape, cx: &Context) -> Result<Option<Vec<u32>>> {
        let f = if self.count == shape.degree() { shape.minimal.clone() } else { shape.eliminant(cx)? };
        if shape.degree() != self.first.degree() || f.len() != self.count + 1 {
            return Ok(None);
        }
        kronecker(&Residues::new(shape.prime, &f), &shape.numerators[self.added..], &shape.denominator, cx)
    }

    /// `None` if the prime takes another course. With `is_checked`, also if the outcome is no solution, which shows
    /// that the trace lacks a row: its images would then never settle.
    fn image(&self, prime: Prime, is_checked: bool, cx: &Context) -> Result<Option<Vec<u32>>> {
        let Some(shape) = self.shape(prime, cx)? else { return Ok(None) };
        if is_checked {
            let Some(mut point) = shape.point(&shape.eliminant(cx)?, cx)? else { return Ok(None) };
            if !point.satisfies(&self.system.equations, cx)? {
                return Ok(None);
            }
        }
        self.row(&shape, cx)
    }

    /// Adds images until they have so many bits and seem to give the row. `None` if too many primes disagree.
    fn lift(&self, images: &mut Images, bits: f64, primes: &mut Primes, cx: &Context) -> Result<Option<Vec<Int>>> {
        let (mut misses, mut check_from) = (0, images.len());
        loop {
            let lacking = ((bits - images.bits()) / Primes::BITS).ceil() as usize;
            let batch = primes.take(if lacking > 0 { lacking } else { images.growth() })?;
            let checked = (images.len() >= check_from).then_some(batch[0]);
            let rows = cx.map_if(self.cost() as u64 > cx.policy().worth_sharing, &batch, |&prime, cx| {
                self.image(prime, checked == Some(prime), cx)
            })?;
            if checked.is_some() {
                check_from = if rows[0].is_some() { 4 * images.len() } else { 0 };
            }
            for (prime, row) in batch.into_iter().zip(rows) {
                match row {
                    Some(row) => images.push(prime, row),
                    None => misses += 1,
                }
            }
            if misses > 3 + images.len() / 64 {
                return Ok(None);
            }
            if let Some(row) = (images.bits() >= bits).then(|| images.lift(cx)).transpose()?.flatten() {
                return Ok(Some(row));
            }
        }
    }
}

/// The part of a candidate on each factor of its eliminant, in its own short form.
fn split(whole: &Component, factors: &[&Poly], primes: &mut Primes, cx: &Context) -> Result<Vec<Component>> {
    if factors.len() == 1 {
        return Ok(vec![whole.clone()]);
    }
    let mut pending: Vec<(&Poly, Images)> = factors.iter().map(|&factor| (factor, Images::default())).collect();
    let mut parts = Vec::new();
    while let Some((_, images)) = pending.first() {
        let (batch, own) = (primes.take(images.growth() * 2)?, pending.iter().map(|(f, _)| *f).collect::<Vec<_>>());
        for (&prime, rows) in batch.iter().zip(cx.map_if(false, &batch, |&prime, cx| whole.parts(&own, prime, cx))?) {
            pending.iter_mut().zip(rows.into_iter().flatten()).for_each(|((_, images), row)| images.push(prime, row));
        }
        let rows = cx.map_if(false, &pending, |(_, images), cx| images.lift(cx))?;
        for (row, (factor, images)) in rows.into_iter().zip(std::mem::take(&mut pending)) {
            // What proves a part needs its eliminant to be irreducible.
            match row.map(|row| Component::of_row(&row, &whole.form)).filter(|part| part.eliminant() == *factor) {
                Some(part) => parts.push(part),
                None => pending.push((factor, images)),
            }
        }
    }
    parts.sort_by_cached_key(Component::eliminant);
    Ok(parts)
}
