use std::io::Write;

use f2lab_quality::Equidistribution;
use f2lab_report::{Summary, Table};

use crate::{Catalogue, failure::Outcome, input::Named, output::Style};

/// Find the dimensions of equidistribution k(v), and their total defect Δ
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  f2lab equidist mt19937\n  f2lab equidist xoshiro256-linear")]
pub(super) struct Equidist {
    #[command(flatten)]
    generator: Named,
    #[command(flatten)]
    style: Style,
}

impl Equidist {
    pub(super) fn run(self, catalogue: &Catalogue, out: &mut dyn Write) -> Outcome {
        let result = Equidistribution::of(&*self.generator.load(catalogue)?)?;
        let mut table = Table::new(["v", "k(v)", "k/v", "gap"]);
        for (v, (bound, &found)) in (1..).zip(result.bounds().zip(result.dimensions())) {
            table.push([v, found, bound, bound - found].map(|number| number.to_string()));
        }
        let summary = Summary::equidistribution(&result);
        self.style.print(out, format!("{table}{summary}"), summary.to_json())
    }
}
