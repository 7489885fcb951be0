//! The robots of a state, with their points as indices, and their packing into a key.

use smallvec::SmallVec;

use super::places::Renumbering;
use crate::geometry::Order;
use crate::model::{Color, MAX_ROBOTS, RobotSet, Role};
use crate::search::space::Rules;
use crate::search::space::packing::{Packing, State, Tags, bits_for, low_bits};

/// An index into a state's places, or past them, into the other points that its robots can go to.
pub type PlaceId = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub at: PlaceId,
    pub stop: PlaceId,
    pub role: Role,
    pub color: Color,
    /// The colour that it has yet to show.
    pub unshown: Option<Color>,
    /// Its index at the start if robots are not renamed, else 0.
    pub name: u8,
}

pub type Slots = SmallVec<[Slot; MAX_ROBOTS]>;

impl Slot {
    pub fn is_idle(&self) -> bool {
        self.at == self.stop && self.unshown.is_none()
    }
}

pub fn with_role(slots: &[Slot], role: Role) -> RobotSet {
    (0..slots.len()).filter(|&slot| slots[slot].role == role).collect()
}

/// The widths of the fields of a tag. Highest first, they are those of [`Slot`] in order.
#[derive(Clone, Copy)]
pub struct SlotLayout {
    pub packing: Packing,
    place: u32,
    role: u32,
    color: u32,
    unshown: u32,
    name: u32,
}

impl SlotLayout {
    pub fn new(Rules { model, reductions, .. }: &Rules) -> Self {
        let (robots, colors) = (model.robots as u64, u64::from(model.sensing.colors));
        let (place, color) = (bits_for(2 * robots - 1), bits_for(colors - 1));
        let role = if model.byzantine > 0 { 2 } else { (model.crashes > 0).into() };
        let unshown = if model.has_lights() { bits_for(colors) } else { 0 };
        let name = if reductions.symmetry { 0 } else { bits_for(robots - 1) };
        let packing = Packing { robots: model.robots, width: 2 * place + role + color + unshown + name };
        Self { packing, place, role, color, unshown, name }
    }

    #[inline]
    fn tag(&self, slot: &Slot, at: u8, stop: u8) -> u64 {
        let unshown = slot.unshown.map_or(0, |color| color.0 + 1);
        let fields = [
            (stop, self.place),
            (slot.role as u8, self.role),
            (slot.color.0, self.color),
            (unshown, self.unshown),
            (slot.name, self.name),
        ];
        fields.into_iter().fold(at.into(), |tag, (value, bits)| tag << bits | u64::from(value))
    }

    pub fn unpack(&self, key: &[u64]) -> (u32, Slots) {
        let state = self.packing.unpack(key);
        let slot = |&(mut tag): &u64| {
            let mut field = |bits: u32| {
                let value = tag & low_bits(bits);
                tag >>= bits;
                value as u8
            };
            Slot {
                name: field(self.name),
                unshown: field(self.unshown).checked_sub(1).map(Color),
                color: Color(field(self.color)),
                role: [Role::Correct, Role::Crashed, Role::Byzantine][usize::from(field(self.role))],
                stop: field(self.place).into(),
                at: field(self.place).into(),
            }
        };
        (state.shape, state.tags[..self.packing.robots].iter().map(slot).collect())
    }

    /// Appends the least key over the ways onto the places `shape`, and returns for each new slot the
    /// old one. `index_of` gives a point's position among those that were packed.
    #[inline]
    pub fn pack(
        &self,
        slots: &[Slot],
        shape: u32,
        renumberings: &[Renumbering],
        index_of: impl Fn(PlaceId) -> usize,
        key: &mut Vec<u64>,
    ) -> Order {
        // Each tag carries its old slot in its lowest four bits.
        let arrange = |renumbering: &Renumbering, tags: &mut [u64]| {
            for (index, (tag, slot)) in tags.iter_mut().zip(slots).enumerate() {
                *tag = self.tag(slot, renumbering[index_of(slot.at)], renumbering[index_of(slot.stop)]) << 4
                    | index as u64;
            }
            tags.sort_unstable();
        };
        let (mut state, robots) = (State { shape, tags: Tags::default() }, slots.len());
        arrange(&renumberings[0], &mut state.tags[..robots]);
        for renumbering in &renumberings[1..] {
            let mut rival = Tags::default();
            arrange(renumbering, &mut rival[..robots]);
            if rival[..robots].iter().map(|tag| tag >> 4).lt(state.tags[..robots].iter().map(|tag| tag >> 4)) {
                state.tags = rival;
            }
        }
        let order = Order::from_sources(state.tags[..robots].iter().map(|tag| (tag & 15) as usize));
        state.tags[..robots].iter_mut().for_each(|tag| *tag >>= 4);
        self.packing.pack(&state, key);
        order
    }
}
