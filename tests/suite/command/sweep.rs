use super::*;
use crate::support::assert_close;

/// The header and the rows of a sweep.
fn csv(line: &str, input: &str) -> (String, Vec<Vec<String>>) {
    let run = run_on(line, input);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let mut lines = run.stdout.lines();
    let header = lines.next().unwrap().to_owned();
    (header, lines.map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

fn column(rows: &[Vec<String>], index: usize) -> String {
    rows.iter().map(|row| &*row[index]).collect::<Vec<_>>().join(" ")
}

#[test]
fn rows_have_the_parameters_in_the_order_given_then_time_and_value() {
    let line = "sweep reservoir --formula pump_on --over lifetime=0.1..0.3:3 --over supply=4,2 --times 0..1:2 --repeat 2";
    let (header, rows) = csv(line, "");
    assert_eq!(header, "lifetime,supply,time,value");
    assert_eq!(column(&rows, 0), "0.1 0.1 0.1 0.1 0.2 0.2 0.2 0.2 0.3 0.3 0.3 0.3");
    assert_eq!(column(&rows[..4], 1) + " " + &column(&rows[..4], 2), "4 4 2 2 0 1 0 1");
    for row in rows {
        let [lifetime, time, value] = [0, 2, 3].map(|index| row[index].parse::<f64>().unwrap());
        assert_close(value, (-time / lifetime).exp(), 1e-12);
    }
}

#[test]
fn a_name_alone_takes_the_range_its_steps_or_the_choices() {
    let (_, rows) = csv("sweep sewage-rain --over buffer", "");
    assert_eq!((rows.len(), &*rows[0][0], &*rows[20][0]), (21, "5", "30"));
    let (header, rows) =
        csv("sweep water-treatment --check available_2 --over crews --over policy --bounds", "");
    assert_eq!((&*header, rows.len()), ("crews,policy,value,low,high,method", 15));
    assert_eq!(column(&rows[..5], 1), "dedicated first_come fastest_repair fastest_failure none");
    let (_, rows) = csv("sweep reservoir --check has_water --horizon 50 --times", "");
    assert_eq!((rows.len(), &*rows[100][0]), (101, "50"));
}

#[test]
fn a_sampled_sweep_says_so_beside_its_rows() {
    let run =
        run("sweep reservoir --check has_water --over lifetime:3 --method simulation --runs 200 --seed 5");
    assert!(run.stdout.starts_with("lifetime,value\n") && run.stderr.contains("seed 5"), "{}", run.stderr);
}

#[test]
fn bad_axes_say_what_is_wrong() {
    let cases = [
        ("sweep reservoir --over supply", "`has_water` and `fills_up`"),
        ("sweep sewage-rain --over mu --over mu", "twice"),
        ("sweep sewage-rain --over mu=1..2:0", "at least 1"),
        ("sweep sewage-rain --over mu=1:2:3", "LO..HI:N"),
        ("sweep sewage-rain --over mu=1..x:3", "`x` is not a number"),
        ("sweep sewage-rain --over mu=1..2:1e12", "sweep_points"),
        ("sweep sewage-rain --times 0..2:1e12", "sweep_points"),
        ("sweep sewage-rain --times=-1..2:3", "time starts at 0"),
        ("sweep sewage-rain --over buffer=-1..2:3", "with buffer = -1"),
        ("sweep sewage-rain --plot x.svg", "needs an axis"),
        ("sweep water-treatment --check available --over policy=1..2:2", "choice of words"),
    ];
    for (line, cause) in cases {
        assert_refused(line, "", cause);
    }
    assert_refused("sweep - --formula p --over n", "param n = 1\nplace p", "has no range");
}

#[test]
fn names_stay_text_in_csv_and_in_every_plot() {
    let model = "
        title \"<script>&\"
        param `=a,b` = 1 { range 1..2 }
        param value = 1 { range 1..2, label \"<i>\" }
        tank t = `=a,b` * value
        check c: E=? [ t ]";
    let line = "sweep - --over '`=a,b`=1..2:3' --over value:2";
    assert_eq!(csv(line, model).0, "\"'=a,b\",`value`,value");
    for style in ["curves", "heat", "surface", "bars"] {
        let texts = plotted(&format!("{line} --style {style}"), model, "names.svg");
        assert!(
            texts.contains(&"<script>&".to_owned()) && texts.iter().any(|text| text.contains("=a,b")),
            "{style}"
        );
    }
}
