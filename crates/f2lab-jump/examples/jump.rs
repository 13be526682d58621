//! Output number 10^12 of MT19937.
#![allow(clippy::print_stdout)]
use f2lab_generators::{Generator, Mt19937};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = Mt19937::new(5489);
    f2lab_jump::Jump::new(&rng, &"10^12".parse()?)?.apply(&mut rng)?;
    println!("{}", rng.next_word());
    Ok(())
}
