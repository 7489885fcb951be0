//! Tower patterns whose steps say what becomes of distances. `docs/arguments/progress.md` has the lemmas.
//!
//! In the order in which to read them:
//!
//! - `shift`: what is known of the moves of one step
//! - `outcomes`, `ends`, `blur`: the steps, from the falls of the coins to where the robots end
//! - `gauges`: quantities that cannot fall for ever
//! - `stages`: how they rule steps out
//! - `pairs`: ranks that follow the distance of two towers
//! - `verify`: what a certificate's stages and pairs must satisfy

mod blur;
mod ends;
mod gauges;
mod outcomes;
mod pairs;
mod shift;
mod stages;
mod verify;

pub(crate) use gauges::{Gauge, Trend};
pub(super) use outcomes::{Chooser, Listing};
pub(crate) use pairs::{Pair, PairFooting, PairRanks};
pub(crate) use shift::{Leg, Shift};
pub(crate) use stages::Stage;
