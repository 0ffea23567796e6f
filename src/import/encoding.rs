//! From bytes to text, whichever way an editor saved them.

/// Windows-1252 from 0x80 to 0x9F. Every other byte is the code point of the same number.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// How far a decoded text can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decoded {
    Sure,
    /// Not Unicode, so read as Windows-1252.
    Guessed,
    /// Marked as Unicode, but with sequences that are not. Each became U+FFFD.
    Broken,
}

/// The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without a byte-order mark.
pub fn decode(bytes: &[u8]) -> (String, Decoded) {
    let (text, decoded) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        // Without a mark, UTF-16 shows in the zero half of its first characters, which are ASCII.
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), Decoded::Sure),
            Err(_) if bytes.starts_with("\u{feff}".as_bytes()) => {
                (String::from_utf8_lossy(bytes).into_owned(), Decoded::Broken)
            }
            Err(_) => (legacy(bytes), Decoded::Guessed),
        },
    };
    // DOS editors end a file with Ctrl-Z.
    (unix_lines(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')), decoded)
}

/// Windows-1252 throughout, or only for the stray bytes of a file that is mostly UTF-8.
fn legacy(bytes: &[u8]) -> String {
    let (mut proper, mut stray) = (0, 0);
    let mut mixed = String::new();
    for chunk in bytes.utf8_chunks() {
        proper += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
        mixed.push_str(chunk.valid());
        mixed.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    if proper > stray { mixed } else { bytes.iter().copied().map(windows_1252).collect() }
}

/// Whether an XML declaration names Windows-1252 or its subset, so that reading it so is no guess.
pub fn declares_western(text: &str) -> bool {
    let declaration =
        text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or("", |parts| parts.0);
    let is_western =
        |value: &str| ["windows-1252", "iso-8859-1"].iter().any(|name| value.eq_ignore_ascii_case(name));
    declaration.split(['"', '\'']).any(is_western)
}

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Decoded) {
    let (pairs, rest) = bytes.as_chunks();
    collect(char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, Decoded) {
    let (quadruples, rest) = bytes.as_chunks();
    collect(quadruples.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> (String, Decoded) {
    let mut decoded = Decoded::Sure;
    let replace = |character: Option<char>| {
        character.unwrap_or_else(|| {
            decoded = Decoded::Broken;
            char::REPLACEMENT_CHARACTER
        })
    };
    let text = characters.chain(rest.first().map(|_| None)).map(replace).collect();
    (text, decoded)
}

fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Replaces the spaces and minus signs of word processors by plain ones, and drops invisible marks.
pub fn plain(character: char) -> Option<char> {
    match character {
        '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(character),
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

/// What a file is, if it is plainly not text.
pub fn binary_kind(bytes: &[u8], text: &str) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some("a zip archive or an office document"),
        [0x1F, 0x8B, ..] => Some("a gzip archive"),
        [b'%', b'P', b'D', b'F', ..] => Some("a PDF document"),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some("a rich-text document"),
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => Some("a picture"),
        _ if text.contains('\0') => Some("a binary file"),
        _ => None,
    }
}
