use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::*;

/// Made with Python's zlib. Links like it are in people's mail and slides: it must open for ever.
const VERSION_1: &str = "model=1.eNoljkEKgzAQRa8y_LVIlboJ2F6h0KXpIuhAxSQtJqkU8Sy9SHderKNd_Zk_7w9_hnt0bKEQ-2iZNK7rd_1MJgQeNbR_mtE4colqKrSPxg8UZXZJ-_bO7UATR0WX-kyNHE50oJv2yPAyNnGAmuGSfC_zCkuGPSKrhDam52kj_gq_m9LGvKGKvBI-MHdQx3L5AcJqNfE";

fn sample() -> Link {
    Link {
        model: "title \"Süßwasser\"\nparam mu = 1\ntank t = mu\ncheck wet: P=? [ t > 0 ]\n".into(),
        values: [("mu".into(), "2.5".into())].into(),
        check: Some("wet".into()),
        view: json!({ "view": "net", "delay": 1.5 }),
        seed: Some(42),
    }
}

fn refusal_of(fragment: &str) -> String {
    Link::decode(fragment).unwrap_err().message().to_owned()
}

fn packed(payload: &[u8]) -> String {
    format!("model=1.{}", BASE64.encode(miniz_oxide::deflate::compress_to_vec_zlib(payload, 1)))
}

#[test]
fn a_link_of_version_1_opens() {
    assert_eq!(Link::decode(VERSION_1).unwrap(), sample());
}

#[test]
fn what_mail_clients_add_does_no_harm() {
    let (start, end) = VERSION_1.split_at(70);
    for link in [
        format!("https://example.org/polder/?embed#{VERSION_1}"),
        format!("<https://example.org/#{VERSION_1}>."),
        format!("#{VERSION_1})"),
        format!("{VERSION_1}&utm_source=mail"),
        format!("{start}\r\n  {end}"),
        format!("{start}%20{end}"),
        VERSION_1.replace('=', "%3D"),
    ] {
        assert_eq!(Link::decode(&link).unwrap(), sample(), "{link}");
    }
}

#[test]
fn the_sewage_links_stay_under_2000_characters() {
    for model in
        [include_str!("../../models/sewage-failure.polder"), include_str!("../../models/sewage-rain.polder")]
    {
        let link = Link { model: model.into(), ..sample() };
        assert!(link.encode().unwrap().len() < 1800, "200 characters are left for the address");
    }
}

#[test]
fn a_link_cut_anywhere_says_so() {
    for length in KEY.len()..VERSION_1.len() {
        for ellipsis in ["", "…", "%E2%80%A6"].iter().take(if length > KEY.len() + 1 { 3 } else { 1 }) {
            assert_eq!(refusal_of(&format!("{}{ellipsis}", &VERSION_1[..length])), "this link was cut short");
        }
    }
}

#[test]
fn a_changed_character_never_gives_another_model() {
    for index in KEY.len()..VERSION_1.len() {
        for other in ["A", "z", "*"] {
            let mut changed = VERSION_1.to_owned();
            changed.replace_range(index..=index, other);
            assert!(Link::decode(&changed).map_or(true, |link| link == sample()), "{changed}");
        }
    }
    assert_eq!(refusal_of(&format!("{}*{}", &VERSION_1[..40], &VERSION_1[41..])), "this link is damaged");
    assert_eq!(refusal_of(&packed(b"[1, 2]")), "this link is damaged");
    assert_eq!(refusal_of(&packed("{\"view\":[".repeat(10_000).as_bytes())), "this link is damaged");
    assert_eq!(refusal_of("#top"), "this link holds no model");
}

#[test]
fn a_newer_link_is_refused_and_a_newer_field_is_not() {
    assert!(refusal_of("model=2.anything").contains("newer Polder (link version 2;"));
    assert_eq!(Link::decode(&packed(br#"{"model": "tank t", "theme": "dark"}"#)).unwrap().model, "tank t");
}

#[test]
fn a_link_holds_one_megabyte() {
    let sized = |size: usize| Link { model: "#".repeat(size - r#"{"model":""}"#.len()), ..Link::default() };
    assert_eq!(Link::decode(&sized(LARGEST).encode().unwrap()).unwrap(), sized(LARGEST));
    assert_eq!(sized(LARGEST + 1).encode().unwrap_err().kind, ErrorKind::Limit);
    let bomb = packed(&serde_json::to_vec(&sized(LARGEST + 1)).unwrap());
    assert!(refusal_of(&bomb).contains("more than 1 MB"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_link_comes_back_and_ends_in_a_letter_or_digit(model: String, seed: Option<u64>) {
        let link = Link { model, seed, ..sample() };
        let fragment = link.encode().unwrap();
        prop_assert!(fragment.ends_with(|last: char| last.is_ascii_alphanumeric()));
        prop_assert_eq!(Link::decode(&fragment).unwrap(), link);
    }
}
