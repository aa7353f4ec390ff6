//! Centre marks whose dashes were taken for hidden lines, told by the circles that recovery has found since.

use crate::sheet::drawing::{Drawing, Line, Style, View};

/// Makes the hidden lines doubtful if every one of them runs through the centre of a visible circle.
pub(crate) fn doubt_centre_marks(drawing: &mut Drawing, tolerance: f64) {
    let is_hidden = |line: &Line| line.style == Style::Hidden && !line.doubtful;
    let are_radial = |view: &View| {
        let visible = view.lines.iter().filter(|line| line.style == Style::Visible);
        let circles: Vec<_> = visible.filter_map(|line| line.curve.circle()).collect();
        let is_radial = |line: &Line| {
            let (start, along) = (line.curve.at(0.0), line.curve.tangent(0.0));
            let points_at = |(center, radius): &(crate::geom::Point2, f64)| {
                (center - start).perp(&along).abs() <= 2.0 * tolerance
                    && line.curve.distance(center) <= radius + 2.0 * tolerance
            };
            line.curve.is_line() && circles.iter().any(points_at)
        };
        view.lines.iter().filter(|line| is_hidden(line)).all(is_radial)
    };
    if drawing.views.iter().all(are_radial) {
        drawing
            .views
            .iter_mut()
            .flat_map(|view| &mut view.lines)
            .filter(|line| is_hidden(line))
            .for_each(|line| line.doubtful = true);
    }
}
