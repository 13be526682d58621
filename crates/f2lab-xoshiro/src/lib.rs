#![doc = include_str!("../README.md")]

mod formulas;
mod scrambled;

pub use f2lab_core::{Generator, rand_core};
use formulas::{plus_plus, star_star, xoroshiro, xoshiro};
pub use scrambled::Scrambled;

/// Declares a type for each row: its name, state, step, output, and whether that is linear.
macro_rules! variants {
    ($($type:ident: $name:literal, [$word:ty; $n:literal], $step:expr, |$s:ident| $output:expr, $linear:expr;)*) => {
        mod variant {$(
            #[derive(Clone, Debug)]
            pub struct $type;
        )*}
        $(
            #[doc = concat!("The generator `", $name, "`.")]
            pub type $type = Scrambled<variant::$type, $word, $n>;

            impl scrambled::Variant<$word, $n> for variant::$type {
                const NAME: &str = $name;
                const LINEAR: bool = $linear;

                #[inline]
                fn step(s: [$word; $n]) -> [$word; $n] {
                    $step(s)
                }

                #[inline]
                fn output($s: [$word; $n]) -> $word {
                    $output
                }
            }
        )*

        /// Every generator of this crate, with its default seed.
        pub fn all() -> Vec<Box<dyn Generator>> {
            vec![$(Box::new($type::default())),*]
        }
    };
}

const LINEAR: bool = true;
const SCRAMBLED: bool = false;

variants! {
    Xoshiro256Linear: "xoshiro256-linear", [u64; 4], xoshiro::<_, 17, 45>, |s| s[0], LINEAR;
    Xoshiro256Plus: "xoshiro256plus", [u64; 4], xoshiro::<_, 17, 45>, |s| s[0].wrapping_add(s[3]), SCRAMBLED;
    Xoshiro256PlusPlus: "xoshiro256plusplus", [u64; 4], xoshiro::<_, 17, 45>, |s| plus_plus(s[0], s[3], 23), SCRAMBLED;
    Xoshiro256StarStar: "xoshiro256starstar", [u64; 4], xoshiro::<_, 17, 45>, |s| star_star(s[1]), SCRAMBLED;

    Xoshiro128Linear: "xoshiro128-linear", [u32; 4], xoshiro::<_, 9, 11>, |s| s[0], LINEAR;
    Xoshiro128Plus: "xoshiro128plus", [u32; 4], xoshiro::<_, 9, 11>, |s| s[0].wrapping_add(s[3]), SCRAMBLED;
    Xoshiro128PlusPlus: "xoshiro128plusplus", [u32; 4], xoshiro::<_, 9, 11>, |s| plus_plus(s[0], s[3], 7), SCRAMBLED;
    Xoshiro128StarStar: "xoshiro128starstar", [u32; 4], xoshiro::<_, 9, 11>, |s| star_star(s[1]), SCRAMBLED;

    Xoroshiro128Linear: "xoroshiro128-linear", [u64; 2], xoroshiro::<24, 16, 37>, |s| s[0], LINEAR;
    Xoroshiro128Plus: "xoroshiro128plus", [u64; 2], xoroshiro::<24, 16, 37>, |s| s[0].wrapping_add(s[1]), SCRAMBLED;
    Xoroshiro128StarStar: "xoroshiro128starstar", [u64; 2], xoroshiro::<24, 16, 37>, |s| star_star(s[0]), SCRAMBLED;

    Xoroshiro128PlusPlusLinear: "xoroshiro128plusplus-linear", [u64; 2], xoroshiro::<49, 21, 28>, |s| s[0], LINEAR;
    Xoroshiro128PlusPlus: "xoroshiro128plusplus", [u64; 2], xoroshiro::<49, 21, 28>, |s| plus_plus(s[0], s[1], 17), SCRAMBLED;
}
