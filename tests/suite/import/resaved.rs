//! A file gives the same result however it was saved.

use super::{SAMPLES, assert_has, assert_refused, converted, edited, sample};
use crate::support::{polder, root};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '“' => 0x93,
        '”' => 0x94,
        '–' => 0x96,
        _ => u8::try_from(character).unwrap(),
    };
    text.chars().map(byte).collect()
}

/// As a word processor would: every other quote opens.
fn curled(text: &str, [open, close]: [&str; 2]) -> String {
    let pieces = text.split('"').enumerate();
    pieces
        .map(|(i, piece)| if i % 2 == 1 { format!("{open}{piece}{close}") } else { piece.to_owned() })
        .collect()
}

/// Replaces the blanks outside quotation marks.
fn spaced(text: &str, blank: &str) -> String {
    let space =
        |line: &str| if line.contains("bottles") { line.to_owned() } else { line.replace(' ', blank) };
    text.split_inclusive('\n').map(space).collect()
}

fn copies(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let signs = |minus: &str| {
        text.replace("\"-", &format!("\"{minus}"))
            .replace("E-", &format!("E{minus}"))
            .replace(" - ", &format!(" {minus} "))
    };
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", windows_1252(&curled(&signs("–"), ["“", "”"]).replace('\n', "\r\n"))),
        ("CRLF", crlf.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", spaced(text, "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{a0}").into()),
        ("English quotes", curled(text, ["“", "”"]).into()),
        ("German quotes", curled(text, ["„", "“"]).into()),
        ("minus signs", signs("−").into()),
        ("no final newline", text.trim_end().into()),
        ("blank lines", format!("\n \n{}", text.replace('\n', " \n\n")).into()),
        ("a final Ctrl-Z", format!("{text}\u{1a}").into()),
    ]
}

#[test]
fn a_foreign_file_converts_to_the_same_text() {
    for name in SAMPLES {
        let text = sample(name).replace("0.25}", "2.5E-1}");
        let clean = converted(&text).stdout;
        for (change, bytes) in copies(&text) {
            let run = polder(&["convert", "-"], bytes);
            assert_eq!(run.stdout, clean, "{name} with {change}: {}", run.stderr);
        }
    }
}

#[test]
fn a_model_gives_the_same_answers() {
    let text = std::fs::read_to_string(root().join("models/reservoir.polder")).unwrap();
    let text = edited(&text, "rate 1,", "rate 3 - 2,").replace("has_water", "hält");
    let answers = |bytes: &[u8]| polder(&["check", "-", "--json"], bytes);
    let clean = answers(text.as_bytes()).json();
    for (change, bytes) in copies(&text) {
        assert_eq!(answers(&bytes).json(), clean, "with {change}");
    }
    assert_has(&answers(edited(&text, "capacity 10", "capacity 10,5").as_bytes()).stderr, &["decimal comma"]);
}

#[test]
fn quotes_within_a_name_stay() {
    let text = converted(sample("cistern-hypeg.xml").replace("garden", "Jan’s “garden”")).stdout;
    assert_has(&text, &["tank `Jan’s “garden”`"]);
}

#[test]
fn a_guessed_code_page_gets_a_note() {
    assert_has(&converted(windows_1252("place Störung")).stderr, &["Windows-1252"]);
    let declared = |name| converted(windows_1252(&sample("cistern-hypeg.xml").replace("UTF-8", name))).stderr;
    assert!(
        !declared("ISO-8859-1").contains("Windows-1252") && declared("ISO-8859-15").contains("Windows-1252")
    );
    let mixed = ["place Störung\nplace café\nplace ".as_bytes(), &windows_1252("Überlauf")].concat();
    assert_eq!(converted(mixed).stdout, "place Störung\nplace café\nplace Überlauf");
    assert_eq!(converted("place Störung").stderr, "");
}

#[test]
fn what_is_no_text_is_named() {
    assert_refused(b"", &["empty"]);
    assert_refused("\u{feff} \r\n", &["empty"]);
    assert_refused(b"PK\x03\x04\x14\x00", &["zip archive"]);
    assert_refused(b"\x7fELF\x02\x01\x01\x00\x00", &["binary file"]);
    assert_refused(&utf16("\u{feff}place p\nplace q", u16::to_le_bytes)[..29], &["cut short", ":2:"]);
}
