//! Times and sizes as options give them.

use std::time::Duration;

pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("write a positive number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Bytes, or a multiple such as `500M`, `2GB` or `1.5GiB`. Every prefix is a power of 1024.
pub(crate) fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("ib").filter(|prefix| !prefix.is_empty()).or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
    let size = number.trim().parse::<f64>().ok().zip(power).map(|(n, power)| n * 1024_f64.powi(power as i32));
    size.filter(|&size| size >= 1.0).map(|size| size as u64).ok_or("write a size such as 500M or 2G".into())
}

/// The inverse of [`bytes`], rounded to a tenth.
pub(crate) fn show_bytes(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10).min(4);
    let tenths = (10.0 * bytes as f64 / 1024_f64.powi(power as i32)).round();
    format!("{} {}", tenths / 10.0, ["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_size_is_read() {
        for text in ["1536M", "1536mb", "1.5G", "1.5 GiB", "1572864K", "1610612736", "1610612736B"] {
            assert_eq!(bytes(text).map(show_bytes).as_deref(), Ok("1.5 GiB"), "{text}");
        }
        for text in ["", "G", "-1G", "0", "1X", "1ib", "nan"] {
            assert!(bytes(text).is_err(), "{text}");
        }
    }
}
