//! Areas, curves and points of the plane, from columns that crowd where the picture changes.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use super::chart::{Chart, Class, Column, Special};
use super::frame::{Frame, Range, clipped};
use super::{Curve, Scene, Spot};

/// The columns that are evenly spaced.
const COLUMNS: usize = 160;
/// The gap between two of them is halved at most so often where the curves differ, which closes a curve that turns.
const HALVINGS: u32 = 11;
/// It is halved at most so often where a curve only climbs by more than [`STEEP`] pixels.
const STEEP_HALVINGS: u32 = 4;
const STEEP: f64 = 5.0;
/// A curve that passes within so many pixels of a corner ends there.
const NEAR: f64 = 2.5;
/// The columns beside a special one are this part of the window away.
const BESIDE: f64 = 1.0 / (1 << 22) as f64;

/// The window, unless it is `given`, and what it shows. It holds the corners of all boundaries, each class and a point
/// that was `asked` for.
pub(super) fn draw(
    chart: &Chart,
    given: [Option<Range>; 2],
    anchors: &[(Class, Spot)],
    asked: Option<Spot>,
    cx: &Context,
) -> Result<(Frame, Scene)> {
    let window = |spots: &[Spot]| {
        let own = [0, 1].map(|axis| Range::around(spots.iter().map(|spot| spot[axis])));
        let range =
            |axis: usize| given[axis].unwrap_or_else(|| own[axis].like(own[1 - axis]).within(chart.bounds[axis]));
        Frame::plane(range(0), range(1))
    };
    let specials = chart.specials(cx)?;
    let all: Vec<Spot> = specials.iter().flat_map(|own| own.corners.iter().map(|&(y, _)| [own.column.x, y])).collect();
    let (widest, mut spots) = (window(&all), Vec::new());
    for special in specials.iter().filter(|own| !own.corners.is_empty()) {
        let corners = corners(special, &beside(chart, special, widest, cx)?, widest);
        spots.extend(corners.iter().map(|&(spot, ..)| spot));
    }
    spots.sort_by(|a, b| a[0].total_cmp(&b[0]));
    // An oval has its corners at its sides, and its height between them.
    for pair in spots.clone().windows(2).filter(|pair| pair[1][0] - pair[0][0] > BESIDE * widest.across.width()) {
        let middle = chart.column((pair[0][0] + pair[1][0]) / 2.0, (pair[1][0] - pair[0][0]) / 1e3, cx)?;
        spots.extend(middle.heights.iter().map(|&y| [middle.x, y]));
    }
    // With one corner or none, only the cases give a scale.
    if let [] | [_] = spots[..] {
        let centre = spots.first().copied().unwrap_or_default();
        let distances = anchors.iter().flat_map(|own| [0, 1].map(|axis| (own.1[axis] - centre[axis]).abs()));
        let reach = 1.5 * distances.fold(0.0, f64::max);
        spots.extend([-reach, reach].map(|step| centre.map(|x| x + step)));
    }
    spots.extend(asked);
    let frame = window(&spots);
    let scene = scene(chart, &specials, frame, cx)?;
    let is_off = |own: &&(Class, Spot)| !scene.shows(own.0) && !frame.holds(frame.place(own.1));
    let lacking: Vec<Spot> = anchors.iter().filter(is_off).map(|own| own.1).collect();
    if lacking.is_empty() || given.iter().all(Option::is_some) {
        return Ok((frame, scene));
    }
    let frame = window(&[spots, lacking].concat());
    Ok((frame, self::scene(chart, &specials, frame, cx)?))
}

fn beside(chart: &Chart, special: &Special, frame: Frame, cx: &Context) -> Result<[Column; 2]> {
    let gap = BESIDE * frame.across.width();
    Ok([chart.column(special.column.x - gap, gap / 4.0, cx)?, chart.column(special.column.x + gap, gap / 4.0, cx)?])
}

/// The corners on a boundary, with their classes and whether no curve that ends there has the same.
fn corners(special: &Special, sides: &[Column; 2], frame: Frame) -> Vec<(Spot, Class, bool)> {
    let (own, mut found) = (&special.column, Vec::new());
    let reach = NEAR * frame.upward.map_or(0.0, |range| range.width() / frame.size[1]);
    for &(y, class) in &special.corners {
        let ending = sides.iter().flat_map(|side| side.heights.iter().zip(side.classes.iter().skip(1).step_by(2)));
        let mut near: Vec<Class> =
            ending.filter(|(height, _)| (**height - y).abs() < reach).map(|own| *own.1).collect();
        let around = [y - reach, y + reach].map(|y| (y, own.class_at(y)));
        let is_edge = |&&(y, on): &&(f64, Class)| special.is_curve && sides.iter().any(|side| side.class_at(y) != on);
        near.extend(around.iter().filter(is_edge).map(|own| own.1));
        if !near.is_empty() || around.iter().any(|own| own.1 != class) {
            found.push(([own.x, y], class, !near.contains(&class)));
        }
    }
    found
}

fn scene(chart: &Chart, specials: &[Special], frame: Frame, cx: &Context) -> Result<Scene> {
    let (mut scene, gap) = (Scene::default(), frame.across.width() / COLUMNS as f64);
    let step = gap / f64::from(16 << HALVINGS);
    // The shift keeps the columns off round numbers, where curves are likely to meet.
    let even = cx.map(0..=COLUMNS + 1, |i, cx| chart.column(frame.across.low + (i as f64 - 0.4142) * gap, step, cx))?;
    let filled = cx.map(even.windows(2), |pair, cx| {
        let mut columns = Vec::new();
        fill(chart, [&pair[0], &pair[1]], 0, (frame, step), &mut columns, cx).map(|()| columns)
    })?;
    let columns: Vec<Column> = even[..1].iter().cloned().chain(filled.into_iter().flatten()).collect();
    let runs: Vec<&[Column]> = columns.chunk_by(is_alike).collect();
    for (place, run) in runs.iter().enumerate() {
        add_run(&mut scene, run, runs.get(place + 1).map(|next| next[0].x), frame);
    }
    for special in specials.iter().filter(|own| (frame.across.low..=frame.across.high).contains(&own.column.x)) {
        let sides = beside(chart, special, frame, cx)?;
        if special.is_curve {
            add_vertical(&mut scene, &special.column, &sides, frame);
        }
        let marked = corners(special, &sides, frame).into_iter().filter(|own| own.2 && own.1 < Class::Unsolved);
        scene.points.extend(marked.map(|(spot, class, _)| (class, frame.place(spot))).filter(|own| frame.holds(own.1)));
    }
    Ok(scene)
}

fn is_alike(a: &Column, b: &Column) -> bool {
    a.classes == b.classes && a.curves == b.curves
}

/// Adds the columns after the first of two, up to the second.
fn fill(
    chart: &Chart,
    [left, right]: [&Column; 2],
    depth: u32,
    (frame, step): (Frame, f64),
    columns: &mut Vec<Column>,
    cx: &Context,
) -> Result<()> {
    let down = |y: f64| clipped(frame.place([0.0, y])[1]);
    let is_steep = || left.heights.iter().zip(&right.heights).any(|(&a, &b)| (down(a) - down(b)).abs() > STEEP);
    if if is_alike(left, right) { depth >= STEEP_HALVINGS || !is_steep() } else { depth >= HALVINGS } {
        columns.push(right.clone());
        return Ok(());
    }
    let middle = chart.column((left.x + right.x) / 2.0, step, cx)?;
    fill(chart, [left, &middle], depth + 1, (frame, step), columns, cx)?;
    fill(chart, [&middle, right], depth + 1, (frame, step), columns, cx)
}

/// The bands and curves of columns that are alike. The bands reach on to the `next` column.
fn add_run(scene: &mut Scene, run: &[Column], next: Option<f64>, frame: Frame) {
    let (classes, last) = (&run[0].classes, &run[run.len() - 1]);
    let edge = |cut: usize| -> Vec<Spot> {
        let height =
            |own: &Column| cut.checked_sub(1).map_or(f64::MIN, |i| own.heights.get(i).copied().unwrap_or(f64::MAX));
        run.iter()
            .map(|own| [own.x, height(own)])
            .chain(next.map(|x| [x, height(last)]))
            .map(|spot| frame.place(spot))
            .collect()
    };
    for (band, &class) in classes.iter().step_by(2).enumerate() {
        let (floor, ceiling) = (edge(band), edge(band + 1));
        let shown: Vec<[f64; 3]> =
            floor.iter().zip(&ceiling).map(|(a, b)| [a[0], clipped(b[1]), clipped(a[1])]).collect();
        let size = shown.windows(2).map(|pair| (pair[1][0] - pair[0][0]) * (pair[0][2] - pair[0][1])).sum();
        let room = |&[x, top, bottom]: &[f64; 3]| {
            let y = (top + bottom) / 2.0;
            let clear = shown.iter().map(|other| (other[0] - x).hypot((y - other[1]).min(other[2] - y).max(0.0)));
            (class, [x, y], clear.fold((x - shown[0][0]).min(shown[shown.len() - 1][0] - x), f64::min))
        };
        scene.labels.extend(shown.iter().map(room).max_by(|a, b| a.2.total_cmp(&b.2)));
        scene.sizes.push((class, size));
        if band > 0 {
            let on = classes[2 * band - 1];
            let is_own_case = on != class && on != classes[2 * band - 2];
            scene.curves.push(Curve { class: on, is_own_case, path: floor[..run.len()].to_vec() });
        }
        scene.areas.push((class, floor.into_iter().chain(ceiling.into_iter().rev()).collect()));
    }
}

/// The stretches of a vertical line that are a boundary.
fn add_vertical(scene: &mut Scene, own: &Column, sides: &[Column; 2], frame: Frame) {
    let Some(range) = frame.upward else { return };
    let heights = sides.iter().chain([own]).flat_map(|column| &column.heights).map(|y| y.clamp(range.low, range.high));
    let mut cuts: Vec<f64> = heights.chain([range.low, range.high]).collect();
    cuts.sort_by(f64::total_cmp);
    for pair in cuts.windows(2).filter(|pair| (pair[1] - pair[0]) / range.width() * frame.size[1] > 1.0) {
        let middle = (pair[0] + pair[1]) / 2.0;
        let (class, around) = (own.class_at(middle), sides.each_ref().map(|side| side.class_at(middle)));
        if around != [class; 2] {
            let path = pair.iter().map(|&y| frame.place([own.x, y])).collect();
            scene.curves.push(Curve { class, is_own_case: !around.contains(&class), path });
        }
    }
}
