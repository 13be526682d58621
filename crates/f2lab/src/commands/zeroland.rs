use std::io::Write;

use f2lab_report::{Figure, Series, Summary, Table};

use crate::{
    Catalogue,
    failure::Outcome,
    input::{Named, Start, whole},
    output::{Files, Style},
};

/// How far a state is followed unless the user says.
const OUTPUTS: usize = 100_000;

/// Measure the escape from states that are nearly all zero, or test one state for a dip
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  f2lab zeroland mt19937 --plot escape.svg\n  f2lab zeroland well19937a --state seed.txt"
)]
pub(super) struct Zeroland {
    #[command(flatten)]
    generator: Named,
    #[command(flatten)]
    start: Start,
    /// How many outputs to follow [default: 100000 from a start, and else past the escape]
    #[arg(long, value_name = "N", value_parser = whole::<usize>, allow_negative_numbers = true)]
    outputs: Option<usize>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    style: Style,
}

impl Zeroland {
    pub(super) fn run(self, catalogue: &Catalogue, out: &mut dyn Write) -> Outcome {
        let generator = &*self.generator.load(catalogue)?;
        let start = self.start.is_given().then(|| self.start.load(generator)).transpose()?;
        let follow = |start: f2lab_formats::SavedState| {
            f2lab_quality::Zeroland::from_state(start.generator(), self.outputs.unwrap_or(OUTPUTS))
        };
        let own = start.map(follow).transpose()?;
        let units = f2lab_quality::Zeroland::from_unit_states(
            generator,
            self.outputs.filter(|_| own.is_none()).unwrap_or(0),
        )?;
        let (label, curve) =
            own.as_ref().map_or(("all unit states", &units), |own| ("this state", own));
        self.files.save(
            || Table::gammas(curve),
            || Figure::gamma(generator.name(), "outputs, n", &[Series::gamma(label, curve, 1.0)]),
        )?;
        let summary = Summary::zeroland(&units, own.as_ref());
        self.style.print(out, &summary, summary.to_json())
    }
}
