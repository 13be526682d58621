//! States that look random and run into zeroland (Le Floc'h, appendix on bad seeds).

use f2lab_core::Generator;
use f2lab_jump::{Distance, Jump};

use crate::Error;

/// Puts the generator in the state that has a single live bit `steps` steps later, by jumping back
/// from that state.
///
/// It looks random only if `steps` is well above the time that the generator needs to leave
/// zeroland backwards. The bit is the highest live one of the first word that has any.
pub fn bad_seed(generator: &mut dyn Generator, steps: &Distance) -> Result<(), Error> {
    let layout = generator.layout();
    let outputs = Distance::try_from(steps.outputs() * layout.outputs_per_step());
    let outputs = outputs.map_err(f2lab_jump::Error::from)?;
    let (back, forward) =
        (Jump::new(generator, &-outputs.clone())?, Jump::new(generator, &outputs)?);

    let mut unit = layout.origin().to_vec();
    if let Some((word, mask)) =
        unit.iter_mut().zip(layout.live_masks()).find(|(_, mask)| **mask != 0)
    {
        *word |= 1 << mask.ilog2();
    }
    generator.write_state(&unit);
    back.apply(generator)?;

    let (mut later, mut words) = (generator.duplicate(), vec![0; unit.len()]);
    forward.apply(&mut later)?;
    later.read_state(&mut words);
    if layout.coordinates(&words) != layout.coordinates(&unit) {
        return Err(Error::SelfCheck("the bad seed does not lead to the state with one bit"));
    }
    Ok(())
}
