//! Paints charts on a canvas and as SVG.

// No chart is on the first screen.
#![cfg(not(first_screen))]

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use crate::error::Error;
use crate::plot::{Chart, Picture};
use crate::web::boundary::{Reply, from_js};

/// Paints on a context that is scaled to CSS pixels, and returns where each datum went.
#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(context: &CanvasRenderingContext2d, chart: JsValue, look: JsValue) -> Reply<Vec<f32>> {
    let picture = from_js::<Chart>(chart)?.picture(from_js(look)?);
    context.scale(1.0 / Picture::FINENESS, 1.0 / Picture::FINENESS)?;
    context.set_line_join("round");
    context
        .canvas()
        .and_then(CanvasBackend::with_canvas_object)
        .and_then(|mut backend| picture.paint(&mut backend, 1.0))
        .ok_or_else(|| Error::input("the browser did not draw the chart"))?;
    Ok(picture.spots)
}

#[wasm_bindgen(js_name = chartSvg)]
pub fn chart_svg(chart: JsValue, look: JsValue) -> Reply<String> {
    Ok(from_js::<Chart>(chart)?.picture(from_js(look)?).svg())
}
