//! The values of the options that bound a run.

use std::time::Duration;

type Parsed<T> = Result<T, &'static str>;

pub fn count(text: &str) -> Parsed<u64> {
    text.replace('_', "").parse().map_err(|_| "it takes a count")
}

pub fn size(text: &str) -> Parsed<usize> {
    const WANTED: &str = "it takes a size like 64M";
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return Err(WANTED),
    };
    let bytes = count(digits).ok().and_then(|count| count.checked_mul(1 << shift));
    bytes.and_then(|bytes| bytes.try_into().ok()).ok_or(WANTED)
}

pub fn seconds(text: &str) -> Parsed<Duration> {
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok();
    number.and_then(|number| Duration::try_from_secs_f64(number).ok()).ok_or("it takes seconds")
}
