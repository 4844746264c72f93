//! The plot of systems solved against time, as SVG.

use crate::bench::results::Results;
use crate::bench::suites::Suite;

/// The power of ten at the left end of the time axis, in seconds.
const FIRST_DECADE: i32 = -5;
const LAST_DECADE: i32 = 2;
/// The width of a panel's axes.
const WIDTH: f64 = 380.0;
const HEIGHT: f64 = 260.0;
const MARGIN: f64 = 50.0;
/// Okabe and Ito's, which the colour-blind can tell apart.
const COLOURS: [&str; 3] = ["#0072b2", "#d55e00", "#009e73"];

pub(in crate::bench) fn plot(results: &Results) -> String {
    let (step, height) = (WIDTH + 2.0 * MARGIN, HEIGHT + 2.0 * MARGIN);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {} {height}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n",
        2.0 * step
    );
    for (left, suite, title) in
        [(0.0, Suite::Solve, "solve on ctd2007"), (step, Suite::Triangularize, "triangularize on verify2007")]
    {
        svg +=
            &format!("<g transform='translate({} {})'>\n{}</g>\n", left + MARGIN, MARGIN, panel(suite, title, results));
    }
    svg + "</svg>\n"
}

fn label(x: f64, y: f64, anchor: &str, colour: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='{colour}'>{text}</text>\n")
}

fn panel(suite: Suite, title: &str, results: &Results) -> String {
    let (rows, width, height) = (results.of(suite), WIDTH, HEIGHT);
    let x = |decade: f64| {
        ((decade - f64::from(FIRST_DECADE)) / f64::from(LAST_DECADE - FIRST_DECADE)).clamp(0.0, 1.0) * width
    };
    let y = |solved: usize| height * (1.0 - solved as f64 / rows.len().max(1) as f64);
    let mut svg = label(width / 2.0, -18.0, "middle", "black", &format!("{title}: systems solved, of {}", rows.len()));
    svg += &label(width / 2.0, height + 38.0, "middle", "black", "seconds for each system");
    for decade in FIRST_DECADE..=LAST_DECADE {
        let at = x(decade.into());
        svg += &format!("<path d='M{at:.1} 0V{height}' stroke='#ddd'/>\n");
        svg += &label(
            at,
            height + 18.0,
            "middle",
            "black",
            &format!("{:.*}", (-decade).max(0) as usize, 10_f64.powi(decade)),
        );
    }
    for solved in (0..=rows.len()).step_by(5) {
        svg += &format!("<path d='M0 {:.1}H{width}' stroke='#ddd'/>\n", y(solved));
        svg += &label(-8.0, y(solved) + 4.0, "end", "black", &solved.to_string());
    }
    let solvers = suite.solvers().into_iter().filter(|&solver| rows.iter().any(|row| row.record(solver).is_some()));
    for (place, (solver, colour)) in solvers.zip(COLOURS).enumerate() {
        let mut times: Vec<f64> = rows.iter().filter_map(|row| row.seconds(solver)).collect();
        times.sort_by(f64::total_cmp);
        let steps: String =
            times.iter().zip(1..).map(|(time, n)| format!("H{:.1}V{:.1}", x(time.log10()), y(n))).collect();
        svg += &format!("<path d='M0 {height}{steps}' fill='none' stroke='{colour}' stroke-width='2'/>\n");
        let legend = format!("{}: {}", solver.title(), times.len());
        svg += &label(width - 6.0, height - 48.0 + 18.0 * place as f64, "end", colour, &legend);
    }
    svg
}
