//! Files that would take quadratic or exponential time to read, at sizes where that would show.

use polder::{ErrorKind, Model, Study};

use super::errors;

const MANY: usize = 20_000;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| line(i) + "\n").collect()
}

fn sum(term: &str, count: usize) -> String {
    vec![term; count].join(" + ")
}

fn pipes(count: usize) -> String {
    "gas g { density 0.7, viscosity 1e-5 }\nsupply s { pressure 40 }\nnode a\n".to_owned()
        + &lines(count, |i| format!("pipe r{i}: s -> a {{ length 1, diameter 0.1, roughness 0 }}"))
}

fn answer(text: &str, check: usize) -> Result<f64, polder::Error> {
    Ok(Study::new(&Model::parse(text).unwrap()).check(&format!("c{check}"))?.value)
}

#[test]
fn what_grows_when_written_out_meets_a_limit() {
    let outlet = |i| format!("outlet o{}: t -> {{ area 1, when rate(o{i}) + rate(o{i}) > 0 }}", i + 1);
    let all: Vec<String> = (0..2000).map(|i| format!("r{i}")).collect();
    for text in [
        "place a0\n".to_owned() + &lines(MANY, |i| format!("let a{} = a{i} + 1", i + 1)),
        lines(MANY, |i| format!("let a{i} = a{} + 1", (i + 1) % MANY)),
        "place p\nlet a0 = F<=1 p\n".to_owned() + &lines(MANY, |i| format!("let a{} = a{i}", i + 1)),
        "tank t { area 1 }\noutlet o0: t -> { area 1 }\n".to_owned() + &lines(50, outlet),
        pipes(2000) + &format!("place p\noutage o: {} {{ when {} }}", all.join(" + "), sum("p", 2000)),
        pipes(100) + &lines(100, |i| format!("param q{i} = r0 {{ among pipes() }}")),
    ] {
        let mut limits = polder::Limits::default();
        limits.elements = text.lines().count();
        assert_eq!(Model::parse_with(&text, &limits).unwrap_err().kind, ErrorKind::Limit, "{}", &text[..60]);
    }
}

#[test]
fn many_checks_share_what_they_read() {
    let checks = lines(MANY, |i| format!("check c{i}: E=? [ b + q ] {{ with q = {i} }}"));
    let last = MANY - 1;
    let apart = format!("param q = 1\nlet b = {}\n{checks}", sum("1", MANY));
    assert_eq!(answer(&apart, last), Ok((MANY + last) as f64));
    let bound = format!("param q = 1\nlet b = {}\n{checks}", sum("q", MANY));
    assert_eq!(answer(&bound, last), Ok((MANY + 1) as f64 * last as f64));
    let faulty = bound + &format!("check c{MANY}: E=? [ 1 / q ] {{ with q = 0 }}");
    assert!(answer(&faulty, MANY).unwrap_err().to_string().contains("division by zero"));
}

#[test]
fn a_with_reaches_all_that_reads_its_parameter_and_ends_with_its_check() {
    let text = "param p = 1\nparam q = p\nparam r = 1\nlet a = 1 / (q - 2)\nlet b = 1 / r\n\
                check one: E=? [ a + b ] { with r = 2 }\ncheck two: E=? [ a + b ] { with p = 3 }\n";
    assert!(Model::parse(text).is_ok());
    assert_eq!(errors(&text.replace("p = 3", "p = 2")), ["4:9 division by zero; "]);
    assert_eq!(errors(&format!("{text}check three: E=? [ 1 / (b - 1) ]")), ["8:20 division by zero; "]);
}

#[test]
fn many_choices_and_unknown_names_are_looked_up_and_not_searched() {
    let words: Vec<String> = (0..MANY).map(|i| format!("w{i}")).collect();
    let choices = format!("param q = w7 {{ among {} }}\n", words.join(" | "));
    let uses = lines(MANY, |i| format!("let a{i} = q = w{i}"));
    assert_eq!(answer(&format!("{choices}{uses}check c0: E=? [ a7 + 2 * a8 ]"), 0), Ok(1.0));
    let slips = errors(&lines(MANY, |i| format!("place station{i}\nlet a{i} = statoin{i}")));
    assert_eq!((slips.len(), &*slips[0]), (100, "2:10 no place `statoin0`; did you mean `station0`?"));
    let again = lines(MANY, |i| format!("check c{i}: E=? [ b ] {{ with q = {i} }}"));
    assert_eq!(errors(&format!("param q = 1\nlet b = q + station\n{again}")).len(), 1);
}
