//! The sweep as a picture: a line for each formula, and a mark for each searched cost.

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use lookout_game::{Penalty, Terms};
use plotters::prelude::*;

use super::search::Sweep;
use crate::protocols::Name;

const FONT: &str = "sans-serif";

/// A colour of the Okabe-Ito palette, which colour-blind readers can tell apart, and a mark's radius.
/// Tee's ring is the wider, as it lies on lockstep's.
fn look(name: Name) -> (RGBColor, i32) {
    match name {
        Name::Lockstep => (RGBColor(0, 114, 178), 3),
        Name::Tee => (RGBColor(86, 180, 233), 7),
        Name::Sequential => (RGBColor(0, 158, 115), 4),
        Name::CommitReveal => (RGBColor(230, 159, 0), 4),
        Name::Burned => (RGBColor(213, 94, 0), 4),
    }
}

pub fn draw(sweep: &Sweep) -> Result<String> {
    let penalty = Penalty::new(sweep.penalty.u128()).context("the penalty is 0")?;
    let terms = Terms {
        penalty,
        bounty: sweep.bounty.u128(),
    };
    let in_penalties = |cost: Uint128| cost.u128() as f64 / penalty.get() as f64;
    let last = sweep
        .points
        .iter()
        .map(|point| point.nodes)
        .max()
        .unwrap_or(1);
    let costs = sweep.points.iter().map(|point| in_penalties(point.formula));
    let top = costs.fold(1.0, f64::max) * 1.05;

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (720, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(
            "Cost of silence: formulas (lines) and searched attacks (rings)",
            (FONT, 20),
        )
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(60)
        .build_cartesian_2d(0..last + 1, 0.0..top)?;
    (chart.configure_mesh())
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 15))
        .y_label_formatter(&|cost| format!("{cost}"))
        .x_desc("nodes")
        .y_desc("penalties")
        .draw()?;
    for name in [
        Name::Tee,
        Name::Lockstep,
        Name::Sequential,
        Name::CommitReveal,
        Name::Burned,
    ] {
        let (colour, radius) = look(name);
        let style = colour.stroke_width(2);
        let formula = |n| {
            Some((
                n,
                in_penalties(name.game().cost_of_silence(terms, n).ok()?.into()),
            ))
        };
        let line = (1..last)
            .step_by(last.div_ceil(200) as usize)
            .chain([last])
            .filter_map(formula);
        chart.draw_series(LineSeries::new(line, style))?;
        let points = sweep.points.iter().filter(|point| point.protocol == name);
        let rings = points
            .map(|point| Circle::new((point.nodes, in_penalties(point.searched)), radius, style));
        (chart.draw_series(rings)?.label(name.as_str()))
            .legend(move |(x, y)| Circle::new((x + 10, y), radius, style));
    }
    (chart.configure_series_labels())
        .position(SeriesLabelPosition::UpperLeft)
        .label_font((FONT, 16))
        .background_style(WHITE)
        .draw()?;
    area.present()?;
    drop(chart);
    drop(area);
    Ok(svg)
}
