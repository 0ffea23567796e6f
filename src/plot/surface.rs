//! A value over two axes as a surface in parallel projection.

use super::frame::{MARGIN, centred, spaced_ticks, widest};
use super::picture::{Align, Font, NORMAL, Picture, Point, SMALL, Shape, fitted, text_width, wrapped};
use super::scale::Scale;
use super::theme::{BLACK, SHADES, blend, shade};
use super::{Chart, Grid};

/// Projects the unit cube: x and y span the floor, z is the height.
struct Camera {
    sin: f64,
    cos: f64,
    /// The pixel of the floor's middle.
    centre: Point,
    across: f64,
    deep: f64,
    tall: f64,
}

impl Camera {
    /// How far behind the floor's middle a place on it lies.
    fn depth(&self, x: f64, y: f64) -> f64 {
        (x - 0.5) * self.sin + (y - 0.5) * self.cos
    }

    fn point(&self, x: f64, y: f64, z: f64) -> Point {
        let side = (x - 0.5) * self.cos - (y - 0.5) * self.sin;
        (self.centre.0 + side * self.across, self.centre.1 - self.depth(x, y) * self.deep - z * self.tall)
    }

    /// The x and y of the floor's corner nearest to the viewer.
    fn near(&self) -> (f64, f64) {
        (if self.sin > 0.0 { 0.0 } else { 1.0 }, if self.cos > 0.0 { 0.0 } else { 1.0 })
    }
}

/// The angle from which the lowest corner is nearest, so that the surface hides little of itself.
fn default_angle(grid: &Grid) -> f64 {
    let (last_x, last_y) = (grid.x.len().saturating_sub(1), grid.y.len().saturating_sub(1));
    let (mut x_rise, mut y_rise) = (0.0, 0.0);
    let rise = |from: f64, to: f64| if (to - from).is_finite() { to - from } else { 0.0 };
    (0..=last_y).for_each(|j| x_rise += rise(grid.at(0, j), grid.at(last_x, j)));
    (0..=last_x).for_each(|i| y_rise += rise(grid.at(i, 0), grid.at(i, last_y)));
    let sign = |rise: f64| if rise < -1e-9 { -1.0 } else { 1.0 };
    f64::atan2(0.64 * sign(x_rise), 0.77 * sign(y_rise))
}

pub fn draw(picture: &mut Picture, chart: &Chart, grid: &Grid, top: f64, turn: f64) {
    let x = Scale::tight(&chart.x, &mut grid.x.iter().copied());
    let y = Scale::tight(&chart.y, &mut grid.y.iter().copied());
    let z = Scale::rounded(&grid.value, &mut grid.z.iter().copied());
    let (top, bottom) = (top + 8.0, picture.height - MARGIN - 50.0);
    let z_ticks = z.ticks((bottom - top) / 70.0);
    let (left, right) = (MARGIN + 28.0 + widest(&z_ticks), picture.width - MARGIN - 28.0);
    let (sin, cos) = (default_angle(grid) + turn).sin_cos();
    let (height, reach) = ((bottom - top).max(40.0), sin.abs() + cos.abs());
    let across = (right - left).min(1.7 * height) / reach;
    let centre = ((left + right) / 2.0, bottom - 0.23 * height);
    let camera = Camera { sin, cos, centre, across, deep: 0.46 * height / reach, tall: 0.54 * height };

    floor_axis(picture, &camera, &x, false);
    floor_axis(picture, &camera, &y, true);
    upright_axis(picture, &camera, &z, &z_ticks);
    let place = |i: usize, j: usize| [x.share(grid.x[i]), y.share(grid.y[j]), z.share(grid.at(i, j))];
    let point = |[x, y, z]: [f64; 3]| camera.point(x, y, z);
    let (near_x, near_y) = camera.near();
    let (columns, rows) = (grid.x.len(), grid.y.len());
    let from_far =
        |index: usize, count: usize, near: f64| if near == 0.0 { count - 1 - index } else { index };
    // In a parallel projection the diagonals from the far corner are in painter's order. The facets of one
    // diagonal hide none of each other, so all of one shade are one shape, which keeps turning smooth.
    let mut layers = vec![Vec::new(); (columns + rows) * SHADES];
    for (i, j) in (0..columns).flat_map(|i| (0..rows).map(move |j| (i, j))) {
        if place(i, j)[2].is_finite() {
            picture.spot(point(place(i, j)), i, j);
        }
        if i + 1 < columns && j + 1 < rows {
            let corners = [place(i, j), place(i + 1, j), place(i + 1, j + 1), place(i, j + 1)];
            let height = corners.iter().map(|corner| corner[2]).sum::<f64>() / 4.0;
            if height.is_finite() {
                let diagonal = from_far(i, columns, near_x) + from_far(j, rows, near_y);
                let shade = ((height * SHADES as f64) as usize).min(SHADES - 1);
                layers[diagonal * SHADES + shade].push(corners.map(point));
            }
        }
    }
    for (layer, facets) in layers.into_iter().enumerate().filter(|(_, facets)| !facets.is_empty()) {
        let colour = shade(layer % SHADES);
        picture.shapes.push(Shape::Facets(facets, colour, blend(colour, BLACK, 0.22)));
    }
}

/// Draws x, or y if `swapped`: its grid on the floor and the back wall, its ticks and its name.
fn floor_axis(picture: &mut Picture, camera: &Camera, scale: &Scale, swapped: bool) {
    let theme = picture.theme;
    let near = if swapped { camera.near().0 } else { camera.near().1 };
    let point = |along: f64, out: f64, z: f64| {
        if swapped { camera.point(out, along, z) } else { camera.point(along, out, z) }
    };
    let (start, end) = (point(0.0, near, 0.0), point(1.0, near, 0.0));
    let middle = point(0.5, near, 0.0);
    let outward = if middle.0 < camera.centre.0 { -1.0 } else { 1.0 };
    let length = (end.0 - start.0).abs().max((end.1 - start.1).abs() * 2.0);
    let near_along = if swapped { camera.near().1 } else { camera.near().0 };
    for (value, text) in spaced_ticks(scale, length) {
        let along = scale.share(value);
        let foot = point(along, near, 0.0);
        picture.line(
            vec![foot, point(along, 1.0 - near, 0.0), point(along, 1.0 - near, 1.0)],
            theme.grid,
            1.0,
        );
        picture.line(vec![foot, (foot.0 + 4.0 * outward, foot.1 + 3.0)], theme.axis, 1.0);
        // The two axes meet at the near corner, where their labels must part.
        let shift = if (along - near_along).abs() < 0.05 { 6.0 } else { 2.0 };
        let font = Font::new(SMALL, theme.muted, if outward < 0.0 { Align::Right } else { Align::Left });
        let text = fitted(&text, SMALL, 90.0);
        let (at, width) = (foot.0 + shift * outward, text_width(&text, SMALL) + 2.0);
        let at = if outward < 0.0 { at.max(width) } else { at.min(picture.width - width) };
        picture.text((at, foot.1 + 12.0), &text, font);
    }
    picture.line(vec![start, end], theme.axis, 1.0);
    let rows = wrapped(&scale.axis.label, NORMAL, picture.width / 2.0 - 2.0 * MARGIN, 2);
    for (row, text) in rows.iter().enumerate() {
        let half = text_width(text, NORMAL) / 2.0 + 6.0;
        let wanted =
            picture.width / 2.0 + outward * (outward * (middle.0 - picture.width / 2.0) + 30.0).max(half);
        let at = (centred(wanted, text, picture.width), picture.height - MARGIN - 20.0 + 16.0 * row as f64);
        picture.text(at, text, Font::new(NORMAL, theme.ink, Align::Center));
    }
}

fn upright_axis(picture: &mut Picture, camera: &Camera, scale: &Scale, ticks: &[(f64, String)]) {
    let theme = picture.theme;
    let (x, y) = camera.near();
    let mut wall = [(x, 1.0 - y), (1.0 - x, 1.0 - y), (1.0 - x, y)];
    if camera.point(wall[0].0, wall[0].1, 0.0).0 > camera.centre.0 {
        wall.reverse();
    }
    let edge = |z: f64| camera.point(wall[0].0, wall[0].1, z);
    for (value, text) in ticks {
        let z = scale.share(*value);
        picture.line(wall.iter().map(|&(x, y)| camera.point(x, y, z)).collect(), theme.grid, 1.0);
        picture.text((edge(z).0 - 8.0, edge(z).1 - 2.0), text, Font::new(SMALL, theme.muted, Align::Right));
    }
    picture.line(vec![edge(0.0), edge(1.0)], theme.axis, 1.0);
    let label = fitted(&scale.axis.label, NORMAL, picture.height - 2.0 * MARGIN);
    let at = (edge(0.5).0 - widest(ticks) - 22.0, centred(edge(0.5).1, &label, picture.height));
    picture.upright(at, &label);
}
