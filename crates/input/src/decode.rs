//! From the bytes of a file to its text.

use ctd_poly::internal::prelude::*;

use crate::error::{Error, Result};
use crate::limits;

/// Bytes looked at to recognize UTF-16 without a mark.
const SAMPLE: usize = 4096;

/// The text of a file in UTF-8, UTF-16 or Latin-1, without its byte-order mark. A binary file is refused.
///
/// UTF-16 needs no mark; UTF-32 is read if it has one. Bytes that are not UTF-8 are taken as Latin-1 one by one,
/// so an old comment does not spoil the names in the rest of the file.
///
/// ```
/// assert_eq!(ctd_input::decode(b"\xff\xfex\0\xb2\0")?, "x²");
/// assert_eq!(ctd_input::decode(b"x # B\xe9zout")?, "x # Bézout");
/// # Ok::<(), ctd_input::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String> {
    limits::check_size(bytes.len())?;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if has_high_bytes(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if has_high_bytes(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => Some(utf8_or_latin1(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))),
    };
    let refusal = |message| Error::new(message).advise("save the equations as plain text in UTF-8");
    let mut text = text.ok_or_else(|| refusal("the input is a binary file, or damaged UTF-16 or UTF-32"))?;
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    match text.bytes().position(|b| b < b' ' && !(b'\t'..=b'\r').contains(&b)) {
        Some(at) if text[at..].starts_with("\x1b[") => {
            Err(Error::at(&text, at..at + 1, "the input holds a terminal's colour codes")
                .advise("save it without them"))
        }
        Some(_) => Err(refusal("the input is a binary file, not text")),
        None => Ok(text),
    }
}

/// Whether the bytes at this place of each pair are 0 often and the others hardly ever, as in UTF-16 equations.
fn has_high_bytes(bytes: &[u8], place: usize) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |place: usize| sample.iter().skip(place).step_by(2).filter(|&&b| b == 0).count();
    zeros(place) > 4 * zeros(1 - place) && 8 * zeros(place) >= sample.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        // Windows keeps a dash and an ellipsis where Latin-1 has controls; the second would pass for a space.
        text.extend(chunk.invalid().iter().map(|&b| match b {
            0x85 => '…',
            0x96 => '–',
            _ => char::from(b),
        }));
    }
    text
}
