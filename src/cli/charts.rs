//! The charts of sweeps, design questions and runs.

use clap::ValueEnum;

use crate::error::Result;
use crate::explain::time_unit;
use crate::net::Trace;
use crate::numeric::Sort;
use crate::numeric::digits::significant;
use crate::plot::{Axis, Bar, Bars, Chart, Grid, LineStyle, Lines, Plot, Rule, Series};
use crate::study::{Column, Point, Sensitivity, Solutions, Study, Sweep, Value};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    /// Along the times or else the first parameter, with a curve for each value of the others
    Curves,
    /// A heat map with contours
    Heat,
    /// A surface in three dimensions
    Surface,
    /// A bar for each point
    Bars,
}

/// An axis with more values than this makes a heat map rather than a curve for each.
const MOST_CURVES: usize = 8;

pub fn title(study: &Study) -> Option<String> {
    study.model().title().map(str::to_owned)
}

pub fn time_axis(study: &Study) -> Axis {
    Axis::new(time_unit(study.model()).map_or("Time".to_owned(), |unit| format!("Time ({unit})")))
}

fn label(study: &Study, parameter: &str) -> String {
    let declared = study.model().parameters().iter().find(|each| each.name == parameter);
    declared.and_then(|each| each.label.clone()).unwrap_or(parameter.to_owned())
}

/// The axis for a check's answers. Probabilities get all of 0 to 1, unless they would look flat on it.
fn answer_axis(study: &Study, check: &str, values: &mut dyn Iterator<Item = f64>) -> Result<Axis> {
    if !study.is_probability(study.model().check(check)?) {
        return Ok(Axis::new(format!("{check} (mean)")));
    }
    let (least, greatest) = values.fold((1.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
    let axis = Axis::new(format!("{check} (probability)"));
    Ok(if (1e-9..0.4).contains(&(greatest - least)) { axis } else { axis.covering(0.0, 1.0) })
}

fn short(value: &Value) -> String {
    value.number().map_or_else(|| value.to_string(), |number| significant(number, 4))
}

/// A column as it is drawn: its axis, and its values' places in ascending order with their indices.
/// Words, and numbers that are `counted`, stand side by side as categories.
fn placed(column: &Column, axis: Axis, counted: bool) -> (Axis, Vec<(f64, usize)>) {
    let named = counted || column.values[0].number().is_none();
    let place =
        |(index, value): (usize, &Value)| (value.number().filter(|_| !named).unwrap_or(index as f64), index);
    let mut places: Vec<(f64, usize)> = column.values.iter().enumerate().map(place).collect();
    places.order_by(|a, b| a.0.total_cmp(&b.0));

    (Axis { names: named.then(|| column.values.iter().map(short).collect()), ..axis }, places)
}

pub fn sweep(study: &Study, check: &str, sweep: &Sweep, timed: bool, style: Option<Style>) -> Result<Chart> {
    let columns = &sweep.columns;
    let last = columns.len() - 1;
    let value = answer_axis(study, check, &mut sweep.points.iter().map(|point| point.value))?;
    let column = |index: usize| {
        let axis = if timed && index == last {
            time_axis(study)
        } else {
            Axis::new(label(study, &columns[index].name))
        };
        let few = columns[index].values.len() <= MOST_CURVES;
        placed(&columns[index], axis, few && columns.iter().any(|column| column.values[0].number().is_none()))
    };
    let numeric = |index: &usize| columns[*index].values[0].number().is_some();
    let long = |index: usize| numeric(&index) && columns[index].values.len() > MOST_CURVES;
    // Curves run along the times, or else along the first parameter with enough numbers to make a curve.
    let along =
        if timed { Some(last) } else { (0..=last).find(|&index| long(index)).or((0..=last).find(numeric)) };
    let is_table =
        last == 1 && !timed && (0..2).all(|index| !long(index)) && (0..2).any(|index| !numeric(&index));
    let style = style.unwrap_or(match along {
        _ if last == 1 && long(0) && long(1) => Style::Heat,
        _ if is_table => Style::Heat,
        None => Style::Bars,
        Some(_) => Style::Curves,
    });
    let (x, y, plot) = match style {
        Style::Heat | Style::Surface => {
            let across = usize::from(timed);
            let ((x, xs), (y, ys)) = (column(across), column(1 - across));
            let at = |i: usize, j: usize| if timed { j * xs.len() + i } else { i * ys.len() + j };
            let z = xs.iter().flat_map(|x| ys.iter().map(|y| sweep.points[at(x.1, y.1)].value)).collect();
            let [xs, ys] = [&xs, &ys].map(|places| places.iter().map(|place| place.0).collect());
            let grid = Grid { x: xs, y: ys, z, value, mark: None };
            (x, y, if style == Style::Heat { Plot::Heat(grid) } else { Plot::Surface(grid) })
        }
        Style::Curves => {
            let along = along.unwrap_or(0);
            let (x, places) = column(along);
            (x, value, Plot::Lines(curves(sweep, along, &places)))
        }
        Style::Bars => {
            let bar = |(row, point): (Vec<&Value>, &Point)| Bar {
                name: row.into_iter().map(short).collect::<Vec<_>>().join(", "),
                to: point.value,
                to_label: Some(significant(point.value, 4)),
                ..Bar::default()
            };
            let names: Vec<String> = (0..=last).map(|index| column(index).0.label).collect();
            (
                value,
                Axis::new(names.join(", ")),
                Plot::Bars(Bars { bars: sweep.rows().map(bar).collect(), base: None }),
            )
        }
    };
    Ok(Chart { title: title(study), x, y, plot })
}

fn series(name: String, points: &[(f64, Point)]) -> Series {
    let sampled = points.iter().any(|(_, point)| point.method.is_sampled());
    let column = |pick: fn(&Point) -> f64| points.iter().map(|(_, point)| pick(point)).collect::<Vec<_>>();
    let (low, high) = sampled.then(|| (column(|point| point.low), column(|point| point.high))).unzip();
    let x = points.iter().map(|(x, _)| *x).collect();
    Series { name, x, y: column(|point| point.value), low, high, ..Series::default() }
}

fn curves(sweep: &Sweep, along: usize, places: &[(f64, usize)]) -> Lines {
    let columns = &sweep.columns;
    let stride: usize = columns[along + 1..].iter().map(|column| column.values.len()).product();
    let starts = sweep.rows().enumerate().filter(|(index, _)| (index / stride).is_multiple_of(places.len()));
    let curve = |(start, (row, _)): (usize, (Vec<&Value>, _))| {
        let others = columns.iter().zip(row).enumerate().filter(|(index, _)| *index != along);
        let name = others.map(|(_, (column, value))| match value {
            Value::Number(_) => format!("{} = {}", column.name, short(value)),
            Value::Word(word) => word.clone(),
        });
        let points: Vec<_> =
            places.iter().map(|&(x, index)| (x, sweep.points[start + index * stride])).collect();
        let style = columns[along].values[0].number().is_none().then_some(LineStyle::Dots);
        Series { style, ..series(name.collect::<Vec<_>>().join(", "), &points) }
    };
    let ordered = columns.len() == 2 && columns[1 - along].values[0].number().is_some();
    Lines { series: starts.map(curve).collect(), rules: None, ordered: Some(ordered) }
}

pub fn solutions(
    study: &Study,
    check: &str,
    parameter: &str,
    target: f64,
    solutions: &Solutions,
) -> Result<Chart> {
    let mut rules =
        vec![Rule { label: format!("target {}", significant(target, 8)), x: None, y: Some(target) }];
    rules.extend(solutions.crossings.iter().map(|crossing| Rule {
        label: significant(crossing.value, 5),
        x: Some(crossing.value),
        y: Some(crossing.answer.value),
    }));
    let y =
        answer_axis(study, check, &mut solutions.tried.iter().map(|(_, point)| point.value).chain([target]))?;
    let lines =
        Lines { series: vec![series(String::new(), &solutions.tried)], rules: Some(rules), ordered: None };
    Ok(Chart { title: title(study), x: Axis::new(label(study, parameter)), y, plot: Plot::Lines(lines) })
}

pub fn tornado(study: &Study, check: &str, sensitivity: &Sensitivity) -> Result<Chart> {
    let bars = sensitivity.influences.iter().map(|influence| {
        let moves = influence.swing() > 0.0;
        Bar {
            name: label(study, &influence.parameter),
            from: influence.least.answer.value,
            to: influence.greatest.answer.value,
            from_label: moves.then(|| short(&influence.least.at)),
            to_label: Some(if moves { short(&influence.greatest.at) } else { "no effect".to_owned() }),
        }
    });
    let bars = Bars { bars: bars.collect(), base: Some(sensitivity.answer.value) };
    let x = answer_axis(study, check, &mut bars.bars.iter().flat_map(|bar| [bar.from, bar.to]))?;
    Ok(Chart { title: title(study), x, y: Axis::default(), plot: Plot::Bars(bars) })
}

fn over_time(study: &Study, label: &str, series: Vec<Series>) -> Chart {
    let plot = Plot::Lines(Lines { series, ..Lines::default() });
    Chart { title: title(study), x: time_axis(study), y: Axis::new(label).covering(0.0, 0.0), plot }
}

/// Each tank's level from its corners. Once the colours run out, the curves are dashed.
pub fn levels(study: &Study, tanks: &mut dyn Iterator<Item = (&str, &[[f64; 2]])>) -> Chart {
    let series = tanks.enumerate().map(|(index, (name, corners))| {
        let (x, y) = corners.iter().map(|&[time, level]| (time, level)).unzip();
        let style = (index >= MOST_CURVES).then_some(LineStyle::Dashed);
        Series { name: name.to_owned(), x, y, style, ..Series::default() }
    });
    over_time(study, "Level", series.collect())
}

pub fn tokens(study: &Study, places: &[&str], trace: &Trace) -> Chart {
    let series = places.iter().enumerate().map(|(place, name)| {
        let steps = trace.steps.iter().map(|step| (step.time, f64::from(step.tokens[place])));
        let last = trace.steps.last().map(|step| (trace.end, f64::from(step.tokens[place])));
        let (x, y) = steps.chain(last).unzip();
        Series { name: (*name).to_owned(), x, y, style: Some(LineStyle::Steps), ..Series::default() }
    });
    over_time(study, "Tokens", series.collect())
}
