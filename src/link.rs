//! Links that carry a model and what was on the screen, in a URL's fragment, where no server sees it.
//!
//! A fragment is `model=VERSION.PAYLOAD`. In version 1 the payload is JSON, compressed with zlib and
//! written in URL-safe base64. zlib's end marker and checksum tell a cut link from a damaged one.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use crate::error::{Diagnostic, Error, ErrorKind, Result};

const KEY: &str = "model=";
const VERSION: u64 = 1;
const LARGEST: usize = 1_000_000;

/// Lenient about the last symbol, so that a link cut anywhere still reaches zlib.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// Everything that the receiver needs to see what the sender saw.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Link {
    /// The model's text.
    pub model: String,
    /// Parameter values that replace the model's, spelt as for `--set`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, String>,
    /// The chosen check.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<String>,
    /// The state of the page's views. Only the page knows its shape.
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    #[cfg_attr(test, ts(type = "unknown"))]
    pub view: serde_json::Value,
    /// The seed of sampled results.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
}

impl Link {
    /// The fragment, without its `#`. Refuses what [`Link::decode`] would refuse as too large.
    pub fn encode(&self) -> Result<String> {
        let json = serde_json::to_vec(self).expect("a link has only strings as keys");
        if json.len() > LARGEST {
            return Err(too_large("this model is too large for a link, which holds at most 1 MB"));
        }
        let mut packed = miniz_oxide::deflate::compress_to_vec_zlib(&json, 9);
        let mut payload = BASE64.encode(&packed);
        // Mail clients take a final `-` or `_` for punctuation. zlib ignores a byte after its end.
        if payload.ends_with(['-', '_']) {
            packed.push(0);
            payload = BASE64.encode(&packed);
        }
        Ok(format!("{KEY}{VERSION}.{payload}"))
    }

    /// Reads a fragment or a whole URL. Line breaks within it and punctuation after it do no harm.
    pub fn decode(link: &str) -> Result<Link> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let fragment = without_blanks(fragment).replace("%3D", "=").replace("%3d", "=");
        let Some(value) = fragment.split('&').find_map(|part| part.strip_prefix(KEY)) else {
            return Err(refusal("this link holds no model", "a link to a model has `#model=` in it"));
        };
        let (version, payload) = value.split_once('.').unwrap_or((value, ""));
        match version.parse::<u64>() {
            Ok(VERSION) => {}
            Ok(newer) if newer > VERSION => {
                return Err(refusal(
                    format!(
                        "this link is from a newer Polder (link version {newer}; this one reads {VERSION})"
                    ),
                    "reload the page to update it, or open the link where it was made",
                ));
            }
            _ if value.is_empty() => return Err(cut()),
            _ => return Err(damaged()),
        }
        serde_json::from_slice(&inflate(payload)?).map_err(|_| damaged())
    }
}

fn without_blanks(fragment: &str) -> String {
    let joined: String = fragment.split_whitespace().collect();
    ["%20", "%0A", "%0D", "%0a", "%0d"].iter().fold(joined, |text, blank| text.replace(blank, ""))
}

fn inflate(payload: &str) -> Result<Vec<u8>> {
    let is_symbol = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    let length = payload.bytes().take_while(is_symbol).count();
    // A lone symbol after a group of four holds no whole byte.
    let symbols = &payload[..length - usize::from(length % 4 == 1)];
    let packed = BASE64.decode(symbols).map_err(|_| damaged())?;
    let goes_on = payload.bytes().skip(length).filter(is_symbol).count() > "%E2%80%A6".len();
    decompress_to_vec_zlib_with_limit(&packed, LARGEST).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => {
            too_large("this link unpacks to more than 1 MB, the most that a link holds")
        }
        TINFLStatus::NeedsMoreInput | TINFLStatus::FailedCannotMakeProgress if !goes_on => cut(),
        _ => damaged(),
    })
}

fn cut() -> Error {
    refusal(
        "this link was cut short",
        "mail and chat programs break long links: copy all of it into the address bar, or ask for the model as a file",
    )
}

fn damaged() -> Error {
    refusal(
        "this link is damaged",
        "some of its characters were changed or lost: ask for it again, or for the model as a file",
    )
}

fn too_large(message: &str) -> Error {
    Error::new(ErrorKind::Limit, Diagnostic::error(message).hint("share the model as a file"))
}

fn refusal(message: impl Into<String>, hint: &str) -> Error {
    Diagnostic::error(message).hint(hint).into()
}

#[cfg(test)]
mod tests;
