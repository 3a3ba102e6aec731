//! Drawing a figure, and turning it into files.

use crate::boundary::{js_error, to_js};
use otolith::chart::{Figure, Frame, draw, svg};
use otolith::presentation::{figure_csv, labelled_figure_csv, significant};
use plotters_canvas::CanvasBackend;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Sizes the canvas to the frame, or without one for export, and draws on it.
/// Returns where each row of the figure's columns lies.
#[wasm_bindgen(js_name = drawFigure)]
pub fn draw_figure(
    canvas: HtmlCanvasElement,
    figure: JsValue,
    frame: JsValue,
) -> Result<JsValue, JsValue> {
    let (figure, frame): (Figure, Option<Frame>) = (from_value(figure)?, from_value(frame)?);
    let frame = frame.unwrap_or(Frame::EXPORT);
    let (width, height) = frame.pixels();
    canvas.set_width(width);
    canvas.set_height(height);
    let no_canvas = || js_error("this browser cannot draw on a canvas");
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or_else(no_canvas)?.unchecked_into();
    context.set_line_join("round");
    let measure = |text: &str, font: &str| {
        context.set_font(font);
        context.measure_text(text).ok().map(|metrics| metrics.width())
    };
    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(no_canvas)?;
    to_js(&draw(backend, &figure, &frame, &measure).map_err(js_error)?)
}

#[wasm_bindgen(js_name = figureSvg)]
pub fn figure_svg(figure: JsValue) -> Result<String, JsValue> {
    Ok(svg(&from_value(figure)?))
}

/// If `is_labelled`, a last column says whose numbers they are.
#[wasm_bindgen(js_name = figureCsv)]
pub fn figure_table(figure: JsValue, is_labelled: Option<bool>) -> Result<Vec<u8>, JsValue> {
    let write = if is_labelled == Some(true) { labelled_figure_csv } else { figure_csv };
    Ok(write(&from_value(figure)?).bytes)
}

/// A number as the tables show it.
#[wasm_bindgen(js_name = formatNumber)]
pub fn format_number(value: f64) -> String {
    significant(value, 3)
}
