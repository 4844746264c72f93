//! A scene as an SVG document, with its axes and its legend.

use ctd::Solutions;

use super::chart::Class;
use super::frame::Frame;
use super::legend::{Legend, Shape};
use super::{Scene, Spot};

/// The room to the left of the plot, above it and below it.
const MARGINS: [f64; 3] = [76.0, 16.0, 56.0];
/// The distance between two lines of the legend.
const LINE: f64 = 24.0;
/// A label needs so many pixels on each side.
const LABEL_ROOM: f64 = 11.0;
/// A point of a path may be left out if it is within so many pixels of the line past it.
const TOLERANCE: f64 = 0.08;
const INK: &str = "#222";

/// `asked` is the pixel of the values at which the answer was asked for.
pub(super) fn document(scene: &Scene, frame: Frame, names: &[&str], legend: &Legend, asked: Option<Spot>) -> String {
    let ([left, top, bottom], [width, height]) = (MARGINS, frame.size);
    let longest = legend.0.iter().map(|entry| entry.words().chars().count()).max().unwrap_or(0);
    let page =
        [left + width + 70.0 + 7.4 * longest as f64, top + (height + bottom).max(LINE * legend.0.len() as f64 + 8.0)];
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0}" height="{1:.0}" viewBox="0 0 {0:.0} {1:.0}" font-family="sans-serif" font-size="13">"#,
            page[0], page[1]
        ),
        format!("<title>Real cases by {}</title>", escaped(&names.join(" and "))),
        format!(r##"<rect width="{:.0}" height="{:.0}" fill="#fff"/>"##, page[0], page[1]),
        format!(r#"<g transform="translate({left} {top})">"#),
        format!(r#"<clipPath id="plot"><rect width="{width}" height="{height}"/></clipPath>"#),
        r#"<g clip-path="url(#plot)" stroke-linejoin="round">"#.into(),
    ];
    lines.extend(plot(scene, legend, frame));
    lines.push("</g>".into());
    lines.extend(axes(frame, names));
    lines.extend(scene.points.iter().map(|&(class, spot)| dot(spot, legend.colour(class))));
    lines.extend(scene.rings.iter().map(|&(class, spot)| ring(spot, legend.colour(class))));
    lines.extend(asked.filter(|&spot| frame.holds(spot)).map(|[x, y]| {
        format!(r#"<path d="M{:.1} {:.1}l12 12m0 -12l-12 12" stroke="{INK}" stroke-width="2"/>"#, x - 6.0, y - 6.0)
    }));
    for (place, entry) in legend.0.iter().enumerate() {
        let [x, y] = [width + 34.0, 10.0 + LINE * place as f64];
        lines.push(match entry.shape {
            Shape::Curve => own_curve(&path(&[[x - 10.0, y], [x + 10.0, y]]), entry.class, entry.colour),
            Shape::Point => dot([x, y], entry.colour),
            Shape::Ring => ring([x, y], entry.colour),
            Shape::Area | Shape::Absent => format!(
                r#"<rect x="{}" y="{}" width="20" height="16" fill="{}" stroke="{INK}" stroke-width="0.6"/>"#,
                x - 10.0,
                y - 8.0,
                hex(entry.colour)
            ),
        });
        lines.push(text([x + 18.0, y + 4.5], "start", "", &entry.words()));
    }
    lines.join("\n") + "\n</g>\n</svg>\n"
}

/// The areas of one class are one path with a thin rim, so that no seam shows between them.
fn plot(scene: &Scene, legend: &Legend, frame: Frame) -> Vec<String> {
    let (mut areas, mut borders, mut curves, mut labels) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for entry in &legend.0 {
        let (class, colour) = (entry.class, entry.colour);
        let outline: String = scene.areas.iter().filter(|own| own.0 == class).map(|own| path(&own.1) + "Z").collect();
        areas.extend(
            (!outline.is_empty())
                .then(|| format!(r#"<path d="{outline}" fill="{0}" stroke="{0}" stroke-width="0.6"/>"#, hex(colour))),
        );
        let own: String = scene
            .curves
            .iter()
            .filter(|own| own.class == class && own.is_own_case)
            .map(|own| path(&own.path))
            .collect();
        curves.extend((!own.is_empty()).then(|| own_curve(&own, class, colour)));
        let label = match class {
            Class::Number(Solutions::Finite(n)) => n.to_string(),
            Class::Number(Solutions::Infinite) => "∞".into(),
            _ => continue,
        };
        let mut spots: Vec<_> = scene.labels.iter().filter(|own| own.0 == class && own.2 >= LABEL_ROOM).collect();
        spots.sort_by(|a, b| b.2.total_cmp(&a.2));
        // An area of the plane comes in several bands, which would each repeat its label.
        spots.truncate(if frame.upward.is_some() { 1 } else { usize::MAX });
        let is_dark = 3 * u32::from(colour[0]) + 6 * u32::from(colour[1]) + u32::from(colour[2]) < 1000;
        let style = format!(r#" font-size="17" fill="{}""#, if is_dark { "#fff" } else { INK });
        for &&(_, [x, y], room) in &spots {
            let is_hidden =
                scene.points.iter().chain(&scene.rings).any(|own| (own.1[0] - x).hypot(own.1[1] - y) < 14.0);
            labels.push(text([x, y + 6.0 - if is_hidden { room / 2.0 } else { 0.0 }], "middle", &style, &label));
        }
    }
    for is_open in [false, true] {
        let fits = |own: &&super::Curve| !own.is_own_case && (own.class > Class::Inside) == is_open;
        let outline: String = scene.curves.iter().filter(fits).map(|own| path(&own.path)).collect();
        borders.extend((!outline.is_empty()).then(|| stroke(&outline, INK, 1.2, is_open)));
    }
    [areas, borders, curves, labels].concat()
}

fn axes(frame: Frame, names: &[&str]) -> Vec<String> {
    const NAME: &str = r#" font-size="16" font-style="italic""#;
    let ([width, height], mut marks, mut lines) = (frame.size, String::new(), Vec::new());
    for (value, label) in frame.across.ticks() {
        let x = frame.place([value, 0.0])[0];
        marks += &path(&[[x, height], [x, height + 5.0]]);
        lines.push(text([x, height + 20.0], "middle", "", &label));
    }
    lines.extend(names.first().map(|name| text([width / 2.0, height + 44.0], "middle", NAME, name)));
    for (value, label) in frame.upward.iter().flat_map(|range| range.ticks()) {
        let y = frame.place([0.0, value])[1];
        marks += &path(&[[-5.0, y], [0.0, y]]);
        lines.push(text([-8.0, y + 4.5], "end", "", &label));
    }
    let turned = format!(r#"{NAME} transform="rotate(-90)""#);
    lines.extend(names.get(1).map(|name| text([-height / 2.0, -58.0], "middle", &turned, name)));
    lines.push(stroke(&format!("M0 0H{width}V{height}H0Z{marks}"), INK, 1.0, false));
    lines
}

/// A curve that is a case of its own: its colour in a dark casing, or dashes if nothing is said of it.
fn own_curve(outline: &str, class: Class, colour: [u8; 3]) -> String {
    if class > Class::Inside {
        return stroke(outline, INK, 1.2, true);
    }
    [stroke(outline, INK, 5.0, false), stroke(outline, &hex(colour), 3.2, false)].join("\n")
}

fn stroke(outline: &str, colour: &str, width: f64, is_dashed: bool) -> String {
    let style = if is_dashed { r#"stroke-dasharray="5 4""# } else { r#"stroke-linecap="round""# };
    format!(r#"<path d="{outline}" fill="none" stroke="{colour}" stroke-width="{width}" {style}/>"#)
}

fn dot([x, y]: Spot, colour: [u8; 3]) -> String {
    format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="5.5" fill="{}" stroke="{INK}" stroke-width="1.2"/>"#, hex(colour))
}

fn ring([x, y]: Spot, colour: [u8; 3]) -> String {
    let circle = |colour: &str, width| {
        format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="8" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)
    };
    [circle(INK, 4.6), circle(&hex(colour), 3.0)].join("\n")
}

fn text([x, y]: Spot, anchor: &str, style: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{style}>{}</text>"#, escaped(words))
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escaped(words: &str) -> String {
    let escape = |c: char| match c {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", c as u32),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}'.into(),
        _ => c.into(),
    };
    words.chars().map(escape).collect()
}

/// A line through the spots, without those that lie on it anyway.
fn path(spots: &[Spot]) -> String {
    let (mut out, mut start) = (String::new(), 0);
    for (place, &[x, y]) in spots.iter().enumerate() {
        let is_passed = |&[next_x, next_y]: &Spot| {
            let ([from_x, from_y], skipped) = (spots[start], &spots[start + 1..=place]);
            let (dx, dy) = (next_x - from_x, next_y - from_y);
            let is_on = |&[x, y]: &Spot| {
                let along = (((x - from_x) * dx + (y - from_y) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                (from_x + along * dx - x).hypot(from_y + along * dy - y) < TOLERANCE
            };
            skipped.iter().all(is_on)
        };
        if place == 0 || !spots.get(place + 1).is_some_and(is_passed) {
            out += &format!("{}{x:.2} {y:.2}", if place == 0 { 'M' } else { 'L' });
            start = place;
        }
    }
    out
}
