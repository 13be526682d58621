//! Starting points with the radial density of the roots.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::log_derivative::LogDerivative;

/// Its multiples spread over the unit interval more evenly than those of any other number.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// The radii that are sampled reach from e^−this to e^this.
const REACH: f64 = 6.0;

/// Points in the upper half-plane that stand for conjugate pairs, and one real point if `count` is odd.
///
/// The mean of z·P′/P over a circle is the number of roots inside it, out of `roots` in all.
pub(super) fn points(
    function: &mut LogDerivative,
    roots: usize,
    count: usize,
    variant: usize,
) -> Vec<Complex64> {
    let offset = (0.3 + variant as f64 * 0.271).fract();
    let spread = |i: usize| (offset + i as f64 * GOLDEN).fract();
    let depths = std::iter::successors(Some(2.0 / roots as f64), |depth| Some(depth * 1.5));
    let mut ln_radii: Vec<_> =
        depths.take_while(|&depth| depth < REACH).flat_map(|depth| [depth, -depth]).collect();
    ln_radii.sort_by(f64::total_cmp);

    let samples = (roots / 256).clamp(8, 64);
    let circles = ln_radii.iter().enumerate().flat_map(|(circle, ln_radius)| {
        (0..samples)
            .map(move |i| Complex64::from_polar(ln_radius.exp(), PI * spread(circle * samples + i)))
    });
    let circles: Vec<_> = circles.collect();
    let values = function.at_points(circles.iter().copied());
    let shares = circles.chunks(samples).zip(values.chunks(samples)).map(|(points, values)| {
        let mean = points.iter().zip(values).map(|(z, value)| (z * value).re).sum::<f64>()
            / samples as f64;
        if mean.is_finite() { (mean / roots as f64).clamp(0.0, 1.0) } else { 0.0 }
    });
    // Sorting irons out the noise of the sampling.
    let mut shares: Vec<_> = shares.collect();
    shares.sort_by(f64::total_cmp);

    let radius = |share: f64| {
        let i = shares.partition_point(|&inside| inside < share).clamp(1, shares.len() - 1);
        let along = ((share - shares[i - 1]) / (shares[i] - shares[i - 1]).max(f64::EPSILON))
            .clamp(0.0, 1.0);
        (ln_radii[i - 1] + along * (ln_radii[i] - ln_radii[i - 1])).exp()
    };
    let pairs = count / 2;
    let upper = (0..pairs)
        .map(|i| Complex64::from_polar(radius(spread(i)), PI * (i as f64 + 0.5) / pairs as f64));
    upper.chain((count % 2 == 1).then(|| (-radius(spread(pairs))).into())).collect()
}
