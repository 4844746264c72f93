//! The traits of each type, and the names under which it is exported again.

use std::any::TypeId;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Compiles only if each type has the bounds.
macro_rules! implement {
    ([$($bounds:tt)+]: $($types:ty),+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$types>();)+
        };
    };
}

implement!([Clone + Debug + Send + Sync + Unpin]:
    ctd_poly::Context, ctd_poly::Term<'static>, ctd_poly::Subresultants, ctd_constructible::ConstructibleSet,
    ctd_constructible::Part, ctd_constructible::RationalMap, ctd::Decomposition, ctd::Cell);
implement!([Clone + Debug + Send + Sync + Unpin + Eq]:
    ctd_poly::Error, ctd_poly::ParseError, ctd_poly::Place, ctd_input::Options, ctd_numeric::Decimal,
    ctd_numeric::Solution, ctd_numeric::Solutions, ctd_numeric::Value, ctd_reschain::Regularity, ctd_verify::Cell,
    ctd_verify::Refutation, ctd_verify::Verdict, ctd_output::Answer, ctd_output::Style);
implement!([Clone + Debug + Send + Sync + Unpin + Eq + Hash]:
    ctd_poly::Factorization, ctd_poly::Field, ctd_poly::Ring, ctd_poly::System, ctd_ideal::MonomialOrder,
    ctd_reschain::RegularChain, ctd_reschain::RegularSystem, ctd_canonical::Component, ctd_canonical::Level,
    ctd_canonical::LocallyClosed, ctd_verify::Method);
implement!([Clone + Debug + Send + Sync + Unpin + Ord + Hash]:
    ctd_poly::Int, ctd_poly::Piece, ctd_poly::Poly, ctd_ideal::Ideal, ctd_reschain::ChainRank, ctd_reschain::Rank,
    ctd::Solutions);
implement!([Copy]:
    ctd_poly::Field, ctd_poly::Place, ctd_poly::Term<'static>, ctd_reschain::Rank, ctd_reschain::Regularity,
    ctd::Solutions, ctd_verify::Method);
implement!([Display]: ctd_poly::Int, ctd_numeric::Decimal, ctd_numeric::Value);
implement!([std::error::Error]: ctd_poly::Error, ctd_poly::ParseError);
implement!([UnwindSafe + RefUnwindSafe]:
    ctd_poly::Poly, ctd_poly::System, ctd_poly::Error, ctd_ideal::Ideal, ctd_verify::Verdict, ctd_output::Answer);

#[test]
fn the_main_crate_exports_the_types_of_those_below() {
    macro_rules! same {
        ($home:ident: $($name:ident),+) => { $(assert_eq!(TypeId::of::<ctd::$name>(), TypeId::of::<$home::$name>());)+ };
    }
    same!(ctd_poly: BigRational, Context, Error, Field, Int, Piece, Poly, Ring, System, Var);
    same!(ctd_reschain: ChainRank, RegularChain, RegularSystem, Regularity);
    same!(ctd_constructible: ConstructibleSet, Part);
    assert_eq!(TypeId::of::<ctd::Result<()>>(), TypeId::of::<Result<(), ctd_poly::Error>>());
}
