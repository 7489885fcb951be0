//! How much of the work each check gets. Work is counted, never timed, so turns are the same on every run.

use crate::search::store::Findings;

/// The work that [`Track::Side`] has to itself.
const SIDE_HEAD_START: u64 = 1 << 18;
/// The work that [`Share::Fourfold`] waits for, about a tenth of a second's, so that a small grid reports its own
/// states and branches.
const FOURFOLD_WAIT: u64 = 1 << 19;
/// The work that the lead has to itself.
const LEAD_HEAD_START: u64 = 1 << 12;
/// The work that a weaker adversary gets even though the lead is sure to end.
pub const TRIAL_WORK: u64 = 1 << 14;

/// Which problem a check works on. Its share is measured against the checks on the same track.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Track {
    /// The problem as it was asked.
    Main,
    /// A simpler one that can only give counterexamples. It gets a head start, and then a quarter of the main work.
    Side,
}

pub fn is_side_track_due(side_work: u64, main_work: u64) -> bool {
    side_work < SIDE_HEAD_START + main_work / 4
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Share {
    /// Every turn, once the others have done this much.
    AllAfter(u64),
    /// As much as each of the others with this share. A lead and all that follow it count as one more.
    Equal,
    /// A wait, and then four times the others' work. It also goes on alone where the lead branched too widely.
    Fourfold,
    /// The first with this share is the *lead*, which gets every turn that no other is due. The rest wait for it to
    /// fail, or get an eighth of its work if it may never end.
    Lead,
    /// An eighth of the lead's work: for a trial, and for as long as the lead may never end.
    Eighth,
    /// The same, but the trial comes before the lead's first turn.
    EighthAfterTrial,
    /// An eighth of the lead's work: for a trial, and once the lead has had to pass over a state.
    EighthIfStuck,
}

/// What the shares are measured against.
pub struct Standings {
    /// That of all checks, the ended ones included. For the side track, only its own count.
    pub total_work: u64,
    /// The least work of a check with an equal share.
    pub least_equal: u64,
    /// That of the lead or, if none is left, of the one that got furthest.
    pub lead_work: u64,
    /// What the lead has found, if one is left.
    pub lead: Option<Findings>,
}

impl Share {
    /// Whether it is that of a lead, or is measured against one.
    pub fn goes_with_lead(self) -> bool {
        matches!(self, Self::Lead | Self::Eighth | Self::EighthAfterTrial | Self::EighthIfStuck)
    }

    /// Whether a check that has done `work` is behind its share.
    pub fn is_due(self, work: u64, standings: &Standings) -> bool {
        let others = standings.total_work.saturating_sub(work);
        let is_behind = LEAD_HEAD_START + 8 * work < standings.lead_work;
        let is_on_trial = work < TRIAL_WORK;
        let is_stuck = standings.lead.is_some_and(|lead| lead.obstacle.is_some());
        let may_never_end = is_stuck || standings.lead.is_some_and(|lead| lead.invents_points);
        match self {
            Self::AllAfter(wait) => others >= wait,
            Self::Equal => work == standings.least_equal,
            Self::Fourfold => FOURFOLD_WAIT + work / 4 < others,
            Self::Lead => is_behind && may_never_end,
            // With no lead left, each weaker adversary gets one last go.
            _ if standings.lead.is_none() => work < (standings.lead_work / 8).max(16 * TRIAL_WORK),
            Self::Eighth => is_behind && (is_on_trial || may_never_end),
            Self::EighthAfterTrial => is_on_trial || (is_behind && may_never_end),
            Self::EighthIfStuck => is_behind && (is_on_trial || is_stuck),
        }
    }
}
