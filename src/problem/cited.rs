//! Reads a problem about one of the published algorithms that ship as scripts.

use super::{Key, Settings, Subject};
use crate::algorithms::Cited;
use crate::error::Result;
use crate::model::{MAX_ROBOTS, Sensing};

/// The subject, if `algorithm` names one, and the sensing with its default multiplicity.
pub(super) fn read(settings: &Settings, sensing: Sensing) -> Result<Option<(Subject, Sensing)>> {
    let name = settings.unless_replaced(Key::Algorithm, Key::Class).map(|name| name.text()).transpose()?;
    let Some(cited) = name.and_then(Cited::named) else { return Ok(None) };
    let sensing = Sensing { multiplicity: settings.keyword(Key::Multiplicity, cited.multiplicity)?, ..sensing };
    // A saved trace carries the text that it was found with.
    let carried = settings.unless_replaced(Key::Script, Key::Algorithm).map(|text| text.text()).transpose()?;
    let byzantine = settings.whole(Key::Byzantine, 0, MAX_ROBOTS)?.unwrap_or(1);
    let source = carried.map_or_else(|| cited.source_for(byzantine), String::from);
    Ok(Some((Subject::of_script(cited.name, source, None, sensing)?, sensing)))
}
