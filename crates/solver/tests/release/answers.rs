//! `ctd-output`.

use ctd::{ConstructibleSet, Context};
use ctd_output::{Answer, Style};
use ctd_verify::{Method, Verdict};

use crate::sets::set;
use crate::{Checked, assert_same, numbers, piece, ring, system};

#[test]
fn cases_print_save_and_verify() -> Checked {
    let (system, cx, mut style) = (system("xa", 1, "a*x - 1"), Context::new(), Style::default());
    let solved = Answer::decomposition(&system, &ctd::solve(&system, &cx)?, &cx)?;
    let counted = Answer::count(&system, &ctd::count(&system, &cx)?, &cx)?.with_levels(&cx)?;
    assert_eq!((solved.ring(), solved.parameters(), solved.holds()), (system.ring(), Some(ring("a")), None));
    assert_same(system.ring(), &solved.pieces()?, std::slice::from_ref(system.relations()));
    assert!(counted.pieces().is_err() && counted.to_json(&cx)?.contains("\"levels\""));
    let at = solved.clone().at(&numbers([2]), 5, &cx)?;
    assert!(at.to_text(&style, &cx)?.contains("x = 1/2") && solved.to_latex(&style, &cx)?.contains("\\frac{1}{a}"));
    for answer in [&solved, &counted, &at] {
        assert_eq!(Answer::from_json(&answer.to_json(&cx)?, &cx)?, *answer);
        assert_eq!(answer.verify(&system, Method::default(), &cx)?.holds(), Some(true));
    }
    style.state_order = true;
    assert!(solved.to_text(&style, &cx)?.starts_with("unknowns: x\nparameters: a\n"));
    style.colour = true;
    assert!(solved.to_text(&style, &cx)?.contains('\x1b'));
    Ok(())
}

#[test]
fn sets_and_verdicts_are_answers() -> Checked {
    let (ring, cx, cross) = (ring("xy"), Context::new(), set("x*y", ""));
    let pieces = [piece(&ring, "x*y", "")];
    for answer in [
        Answer::triangular(&ring, &ctd::triangularize(&pieces[0], &cx)?)?,
        Answer::kalkbrener(&ring, &ctd::triangularize_kalkbrener(&pieces[0], &cx)?)?,
        Answer::set(&cross, &cx)?,
        Answer::systems(&ring, &cross.disjoint(&cx)?)?,
        Answer::refinement(&ring, &ConstructibleSet::refine(&[set("x", ""), set("y", "")], &cx)?, &cx)?,
        Answer::canonical(&ring, &pieces, true, &cx)?,
        Answer::closure(&ring, &[piece(&ring, "x*y", "x - y")], &cx)?,
    ] {
        assert!(answer.to_json(&cx)?.contains("\"version\": 1") && answer.parameters().is_none());
        assert_eq!(answer.verify_set(&ring, &pieces, Method::Groebner, &cx)?.holds(), Some(true));
        assert_eq!(answer.at(&numbers([1, 1]), 1, &cx)?.holds(), Some(false));
    }
    assert_eq!(Answer::verdict(&ring, &Verdict::Holds)?.to_text(&Style::default(), &cx)?, "yes\n");
    let no = Answer::comparison(&cross, &ConstructibleSet::empty(&ring), "why", &cx)?;
    assert!(no.to_text(&Style::default(), &cx)?.starts_with("no: why\nmissing:"));
    Ok(())
}
