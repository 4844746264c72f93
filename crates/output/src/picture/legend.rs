//! The colour and the words of each class.

use ctd::Solutions;

use super::Scene;
use super::chart::Class;
use crate::prose::real_note;

/// Okabe and Ito's colours, which stay apart under each common colour blindness.
const DISTINCT: [[u8; 3]; 7] = [
    [0x56, 0xb4, 0xe9],
    [0xe6, 0x9f, 0x00],
    [0x00, 0x9e, 0x73],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x72, 0xb2],
    [0xf0, 0xe4, 0x42],
    [0xcc, 0x79, 0xa7],
];
/// For more classes than those: from light to dark, so that the order shows without any hue.
const RAMP: [[u8; 3]; 3] = [[0xf5, 0xe0, 0x4a], [0x3a, 0xa0, 0x9b], [0x2b, 0x2a, 0x72]];

/// How a class shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Area,
    Curve,
    Point,
    Ring,
    Absent,
}

pub(super) struct Entry {
    pub(super) class: Class,
    pub(super) colour: [u8; 3],
    pub(super) shape: Shape,
}

pub(super) struct Legend(pub(super) Vec<Entry>);

impl Legend {
    pub(super) fn new(classes: &[Class], scene: &Scene) -> Self {
        let is_vivid =
            |class: &&Class| !matches!(class, Class::Number(Solutions::Finite(0))) && **class <= Class::Inside;
        let vivid: Vec<&Class> = classes.iter().filter(is_vivid).collect();
        let entry = |&class: &Class| {
            let colour = match vivid.iter().position(|&&own| own == class) {
                Some(place) if vivid.len() <= DISTINCT.len() => DISTINCT[place],
                Some(place) => ramp(place as f64 / (vivid.len() - 1) as f64),
                None if class == Class::Excluded => [0xff; 3],
                None if class == Class::Unsolved => [0x88; 3],
                None => [0xe6; 3],
            };
            let shapes = [
                (Shape::Area, scene.has_area(class)),
                (Shape::Curve, scene.has_curve(class)),
                (Shape::Point, scene.shows(class)),
                (Shape::Ring, scene.rings.iter().any(|own| own.0 == class)),
            ];
            Entry { class, colour, shape: shapes.iter().find(|own| own.1).map_or(Shape::Absent, |own| own.0) }
        };
        Self(classes.iter().map(entry).filter(|own| own.shape != Shape::Absent || own.class < Class::Outside).collect())
    }

    pub(super) fn colour(&self, class: Class) -> [u8; 3] {
        self.0.iter().find(|own| own.class == class).map_or([0xff; 3], |own| own.colour)
    }
}

impl Entry {
    pub(super) fn words(&self) -> String {
        let name = match self.class {
            Class::Number(number) => real_note(number),
            Class::Inside => "in the set".into(),
            Class::Outside => "not in the set".into(),
            Class::Unsolved => "left unsolved".into(),
            Class::Excluded => "outside the assumptions".into(),
        };
        match self.shape {
            Shape::Ring => name + " (tiny)",
            Shape::Absent => name + " (not in view)",
            _ => name,
        }
    }
}

fn ramp(part: f64) -> [u8; 3] {
    let (from, rest) = if part < 0.5 { (0, 2.0 * part) } else { (1, 2.0 * part - 1.0) };
    [0, 1, 2].map(|i| (f64::from(RAMP[from][i]) * (1.0 - rest) + f64::from(RAMP[from + 1][i]) * rest) as u8)
}
