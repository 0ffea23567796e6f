use super::*;

#[test]
fn digits_follow_the_error() {
    let value = |value, low, high| bounded(Estimate { value, low, high }, 8);
    assert_eq!(value(0.621_509_463_2, 0.621_509_463_2, 0.621_509_463_21), "0.62150946");
    assert_eq!(value(0.621_509, 0.6165, 0.6264), "0.6215");
    assert_eq!(value(0.999_999_999_93, 0.999_999_999_929, 0.999_999_999_931), "0.99999999993");
    assert_eq!(value(1.0 - 1e-16, 1.0 - 1e-12, 1.0), "1");
    assert_eq!(value(0.0, 0.0, 0.004), "0");
    assert_eq!(interval(0.616_58, 0.626_41), "0.6165 to 0.6265");
}

#[test]
fn sentences_keep_every_digit_before_the_point() {
    let all = [123_456.7, -0.123_456, 9999.6, 1.234_56e-7, 1.234_56e13, -f64::INFINITY, 0.0];
    let expected = ["123457", "−0.1235", "10000", "1.235e-7", "1.235e13", "−∞", "0"];
    assert_eq!(all.map(|value| typeset(value, 4)), expected);
}

#[test]
fn a_round_number_is_not_rounded_up() {
    let all = [0.1 + 0.2, 0.31, 3e-20, 7.0, 1000.0, 0.0];
    assert_eq!(all.map(|value| round_up(value, &[1.0, 3.0, 6.0])), [0.3, 0.6, 3e-20, 10.0, 1000.0, 0.0]);
}
