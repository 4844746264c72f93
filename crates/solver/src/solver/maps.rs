//! Images and preimages.

use ctd::ConstructibleSet;
use ctd_constructible::RationalMap;
use ctd_output::Answer as Output;
use ctd_poly::Ring;

use super::options::Solver;
use super::sets::moved;
use crate::answers::Set;
use crate::error::{Error, Result};
use crate::given::{Map, Substitution};

impl Solver {
    /// The values of the map on a set, exactly and not only up to closure.
    ///
    /// The set must have every variable of the map's source, and may have more. A number that the map was given for
    /// one of them holds in the set too.
    pub fn image(&self, map: &Map, set: &Set) -> Result<Set> {
        self.answer(|cx| {
            let shared = map.fixed.iter().filter(|(name, _)| set.ring().variable(name).is_some());
            let fixed = Substitution::new(&shared.cloned().collect(), set.ring(), cx)?;
            let (own, source) = (map.domain.ring(), &fixed.ring);
            if let Some(name) = first_lacking(own, set, source)? {
                let error = Error::input(format!("the map has the variable `{name}`, and the set has not"));
                return Err(
                    set.blame(error.advise("list all the variables of the set, with `variables:` or --variables"))
                );
            }
            let pieces = set.whole()?.iter().map(|piece| fixed.piece(piece, cx)).collect::<Result<Vec<_>>>()?;
            let domain = ConstructibleSet::new(source, &moved(&map.domain, source)?, cx)?;
            let points = ConstructibleSet::new(source, &pieces, cx)?.intersection(&domain, cx)?;
            let coordinate = |(p, q): &(_, _)| Ok((source.convert(p, own)?, source.convert(q, own)?));
            let coordinates = map.coordinates.iter().map(coordinate).collect::<Result<Vec<_>>>()?;
            Ok(Output::set(&RationalMap::new(source, &map.target, coordinates)?.image(&points, cx)?, cx)?)
        })
    }

    /// The points of the map's domain that it takes into a set, whose variables must be among those of its target.
    pub fn preimage(&self, map: &Map, set: &Set) -> Result<Set> {
        self.answer(|cx| {
            let (source, target) = (map.domain.ring(), &map.target);
            if let Some(name) = first_lacking(set.ring(), set, target)? {
                return Err(set.blame(Error::input(format!("the map has no coordinate `{name}`"))));
            }
            let values = ConstructibleSet::new(target, &moved(set, target)?, cx)?;
            let points = RationalMap::new(source, target, map.coordinates.clone())?.preimage(&values, cx)?;
            Ok(Output::set(&points.intersection(&ConstructibleSet::new(source, map.domain.whole()?, cx)?, cx)?, cx)?)
        })
    }
}

/// A variable of `ring` that `other` lacks. One of the two is that of `set`, which is at fault if the fields differ.
fn first_lacking<'a>(ring: &'a Ring, set: &Set, other: &Ring) -> Result<Option<&'a str>> {
    if ring.field() != other.field() {
        return Err(set.blame(Error::input("the set and the map have different characteristics")));
    }
    Ok(ring.names().find(|name| other.variable(name).is_none()))
}
