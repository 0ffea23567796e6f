use super::contour::rings;
use super::picture::{Align, Shape, text_width};
use super::scale::Scale;
use super::*;

fn steps(from: f64, to: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| from + (to - from) * i as f64 / (count - 1) as f64).collect()
}

/// One chart of each kind, with `name` for every text and `values` for every column of numbers.
fn each_kind(name: &str, values: &[f64]) -> Vec<Chart> {
    let text = || name.to_owned();
    let column = || values.to_vec();
    let z = values.iter().flat_map(|x| values.iter().map(move |y| x * y)).collect();
    let grid = Grid { x: column(), y: column(), z, value: Axis::new(name), mark: Some([1.0, 1.0]) };
    let series = Series {
        name: text(),
        x: column(),
        y: column(),
        low: Some(column()),
        high: Some(column()),
        ..Series::default()
    };
    let bar =
        |&to: &f64| Bar { name: text(), from: 0.0, to, from_label: Some(text()), to_label: Some(text()) };
    let dot = |&x: &f64| Dot { name: text(), x, y: x, colour: None };
    let rule = Rule { label: text(), x: values.first().copied(), y: None };
    let curve: Vec<[f64; 2]> = values.iter().map(|&value| [value, value]).collect();
    let level = Level { name: text(), capacity: None, curve: curve.clone() };
    let shares = vec![Share { from: 0.0, to: f64::INFINITY, share: 1.0 }];
    let density =
        Density { distribution: text(), curve: curve.clone(), beyond: 0.0, shares, total: Some(text()) };
    let areas = Areas {
        kinds: vec![text()],
        polygons: vec![(0, curve.clone())],
        marked: curve,
        marked_name: text(),
        density: Some(density),
        aside: Some(level.clone()),
        ..Areas::default()
    };
    let plots = [
        Plot::Runs(Runs::Areas(Box::new(areas))),
        Plot::Runs(Runs::Strips(Strips { levels: vec![level], events: column() })),
        Plot::Lines(Lines { series: vec![series], rules: Some(vec![rule]), ordered: None }),
        Plot::Heat(grid.clone()),
        Plot::Surface(grid),
        Plot::Bars(Bars { bars: values.iter().map(bar).collect(), base: values.first().copied() }),
        Plot::Scatter(Scatter { dots: values.iter().map(dot).collect(), front: Some(vec![0, 1, 99]) }),
    ];
    plots.map(|plot| Chart { title: Some(text()), x: Axis::new(name), y: Axis::new(name), plot }).into()
}

#[test]
fn the_contour_of_a_cone_is_a_circle() {
    let axis = steps(-2.0, 2.0, 81);
    let hill = rings(&axis, &axis, &|i, j| -axis[i].hypot(axis[j]), -1.0);
    assert_eq!(hill.len(), 1);
    assert!((hill[0].area() - std::f64::consts::PI).abs() < 0.01);

    let hollow = rings(&axis, &axis, &|i, j| axis[i].hypot(axis[j]), 1.0);
    assert_eq!(hollow.len(), 2);
    assert!(
        (hollow.iter().map(|ring| ring.area()).sum::<f64>() - (16.0 - std::f64::consts::PI)).abs() < 0.01
    );
}

#[test]
fn ticks_are_round_and_tell_their_values_apart() {
    let axis = Axis::new("");
    let labels = |low: f64, high: f64| {
        let ticks = Scale::rounded(&axis, &mut [low, high].into_iter()).ticks(5.0);
        ticks.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels(0.03, 0.98), "0 0.2 0.4 0.6 0.8 1.0");
    assert_eq!(labels(-10.0, 10.0), "−10 −5 0 5 10");
    assert_eq!(labels(0.9990, 1.0), "0.9990 0.9992 0.9994 0.9996 0.9998 1.0000");
    assert_eq!(labels(0.0, 4e-7), "0 1e−7 2e−7 3e−7 4e−7");
}

#[test]
fn text_stays_text_in_svg() {
    for chart in each_kind("<b a=\"&\u{1}\">", &[1.0, 2.0, 3.0]) {
        let svg = chart.picture(Look::default()).svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().all(|node| !node.has_tag_name("b")));
        assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("<b a=\"&"))));
    }
}

#[test]
fn everything_stays_inside_the_picture_whatever_the_data() {
    let long = "a label that goes on for much longer than a telephone is wide, and then on some more";
    let columns: [&[f64]; 6] =
        [&[], &[2.0], &[0.0, 0.0], &[1.0, f64::NAN, 3.0], &[-1e150, 1e150], &[1.0, 2.0, 3.0, f64::INFINITY]];
    for (width, height) in [(340.0, 280.0), (760.0, 500.0)] {
        for chart in columns.iter().flat_map(|values| each_kind(long, values)) {
            let Picture { shapes, height, .. } = chart.picture(Look { width, height, ..Look::default() });
            for shape in shapes {
                let Shape::Text((x, y), text, font) = shape else { continue };
                let length = text_width(&text, font.size);
                let (along, limit) = if font.upright { (y, height) } else { (x, width) };
                let start = match font.align {
                    Align::Left => along,
                    Align::Center => along - length / 2.0,
                    Align::Right => along - length,
                };
                assert!(start >= 0.0 && start + length <= limit, "{text} at {start} in {:?}", chart.plot);
            }
        }
    }
}
