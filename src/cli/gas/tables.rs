//! The text of `polder gas`.

use crate::cli::text::{printable, provenance, row, table, value};
use crate::gas::State;
use crate::numeric::digits::{bounded, decimal, significant};
use crate::numeric::{Estimate, Sort};
use crate::study::gas::{report::Report, topology::Role, variants::Variant};

/// The course shows at least this many times up to the last shortage, if the report has that many.
const ROWS: usize = 10;
/// Below this a probability or a mean is the engine's rounding.
const NEGLIGIBLE: f64 = 1e-9;

fn section(title: &str, rows: &[Vec<String>]) -> String {
    format!("{}\n{}", printable(title), table(rows))
}

/// Seven digits, or as many as its interval allows.
fn short(estimate: Estimate) -> String {
    if estimate.value.abs() < NEGLIGIBLE { "0".to_owned() } else { bounded(estimate, 7) }
}

pub fn report(report: &Report, confidence: f64) -> String {
    let mut sections: Vec<String> = (0..report.loads.len()).map(|load| pressures(report, load)).collect();
    sections.push(rewards(report, "Nodes unserved", |state| state.unserved_nodes));
    sections.push(rewards(report, "Demand unserved (Sm³/h)", |state| state.unserved_demand));
    sections.extend(targets(report));
    if report.times.len() > 1 {
        let Estimate { low, high, .. } = report.impact.unsold;
        let total = format!(
            "Expected gas unsold within {} h: {} Sm³ ({})\n",
            decimal(report.topology.horizon),
            value(report.impact.unsold),
            provenance(report.method, low, high, confidence),
        );
        sections.extend([course(report), availability(report), total]);
    }
    sections.join("\n")
}

/// The names of the setups over their columns, with a line for each part of a name.
fn heads(report: &Report) -> Vec<Vec<String>> {
    let parts: Vec<Vec<&str>> = report.setups.iter().map(|setup| setup.name.split(", ").collect()).collect();
    let line = |line: usize| {
        let cells = parts.iter().map(|parts| parts.get(line).copied().unwrap_or(""));
        std::iter::once("").chain(cells).map(String::from).collect()
    };
    (0..parts.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

fn across(report: &Report, name: &str, load: usize, cell: &dyn Fn(&State) -> String) -> Vec<String> {
    let mut cells = vec![String::new(); report.setups.len() + 1];
    cells[0] = name.to_owned();
    for situation in report.situations.iter().filter(|situation| situation.load == load) {
        cells[situation.setup + 1] = cell(&situation.state);
    }
    cells
}

fn pressures(report: &Report, load: usize) -> String {
    let mut rows = heads(report);
    let with_role =
        |role| report.topology.nodes.iter().enumerate().filter(move |(_, node)| node.role == role);
    for (i, node) in with_role(Role::Supply).chain(with_role(Role::Load)) {
        rows.push(across(report, &node.name, load, &|state| {
            let pressure =
                state.pressures[i].map_or("offline".to_owned(), |pressure| format!("{pressure:7.2}"));
            pressure + if state.status[i].is_unserved() { "*" } else { "" }
        }));
    }
    section(&format!("Pressures at {} (mbar; * is unserved)", report.loads[load]), &rows)
}

fn rewards(report: &Report, title: &str, reward: fn(&State) -> f64) -> String {
    let mut rows = heads(report);
    for (load, name) in report.loads.iter().enumerate() {
        rows.push(across(report, name, load, &|state| significant(reward(state), 6)));
    }
    section(title, &rows)
}

fn targets(report: &Report) -> Option<String> {
    let setup = &report.setups[report.targets.first()?.setup];
    let rows = report.targets.iter().map(|target| {
        let supply = &report.topology.nodes[target.supply].name;
        row([supply, &report.loads[target.load], &significant(target.pressure, 6)])
    });
    Some(section(&format!("Regulation target from {} (mbar)", setup.name), &rows.collect::<Vec<_>>()))
}

/// Stops one row after the last shortage.
fn course(report: &Report) -> String {
    let steps = report.times.len() - 1;
    let last = report.unserved_nodes.iter().rposition(|nodes| nodes.value > NEGLIGIBLE).unwrap_or(0);
    let stride = [10, 5, 2].into_iter().find(|stride| last >= stride * ROWS).unwrap_or(1);
    let mut rows = vec![row(["time (h)", "nodes", "demand (Sm³/h)"])];
    rows.extend((0..=steps.min(last + stride)).step_by(stride).map(|i| {
        row([&decimal(report.times[i]), &short(report.unserved_nodes[i]), &short(report.unserved_demand[i])])
    }));
    section("Expected to be unserved", &rows)
}

fn availability(report: &Report) -> String {
    let mut rows = vec![row(["node", "availability", "unserved (h)", "unsold (Sm³)"])];
    rows.extend(report.customers.iter().map(|customer| {
        let (name, fate) = (&report.topology.nodes[customer.node].name, &report.fates[customer.fate]);
        row([name, &short(fate.availability), &short(fate.downtime), &short(customer.unsold)])
    }));
    section(&format!("Each node within {} h", decimal(report.topology.horizon)), &rows)
}

pub fn at_time(report: &Report, index: usize, time: &str) -> String {
    let chances = report.situations.iter().filter_map(|it| Some((it, *it.probability.get(index)?)));
    let mut possible: Vec<_> = chances.filter(|&(_, probability)| probability > NEGLIGIBLE).collect();
    possible.order_by(|a, b| b.1.total_cmp(&a.1));
    let digits = if report.runs.is_some() { 3 } else { 6 };
    let mut situations = vec![row(["situation", "probability", "nodes unserved", "demand unserved (Sm³/h)"])];
    situations.extend(possible.into_iter().map(|(situation, probability)| {
        let [nodes, demand] = [situation.state.unserved_nodes, situation.state.unserved_demand].map(decimal);
        row([&situation.name, &significant(probability, digits), &nodes, &demand])
    }));
    situations.push(row([
        "expected",
        "",
        &short(report.unserved_nodes[index]),
        &short(report.unserved_demand[index]),
    ]));
    let mut nodes = vec![row(["node", "probability unserved"])];
    nodes.extend(report.customers.iter().map(|customer| {
        let risk = Some(report.fates[customer.fate].risk[index]).filter(|&risk| risk > NEGLIGIBLE);
        row([&report.topology.nodes[customer.node].name, &significant(risk.unwrap_or(0.0), digits)])
    }));
    format!("{}\n{}", section(&format!("At {time} h"), &situations), table(&nodes))
}

pub fn ranking(pipes: &[Variant], confidence: f64) -> String {
    let mut rows = vec![row(["pipe", "unsold (Sm³)", "node-hours unserved"])];
    rows.extend(pipes.iter().map(|pipe| match pipe.impact.zip(pipe.method) {
        Some((impact, method)) => {
            let how = provenance(method, impact.unsold.low, impact.unsold.high, confidence);
            row([&pipe.value, &short(impact.unsold), &short(impact.downtime), &format!("({how})")])
        }
        None => row([&pipe.value, "-", "-", pipe.error.as_deref().unwrap_or("")]),
    }));
    table(&rows)
}
