//! Components, fairness and values of an explored graph, whatever its states stand for.

mod components;
mod cycles;
mod end_components;
mod epochs;
mod mdp;
mod sure_fairness;
mod value_iteration;
mod worst_steps;

pub use components::{ComponentSearch, Unfolding, for_each_component};
pub use cycles::cyclic_components;
pub use end_components::{bad_components_in, first_bad_component};
pub use epochs::{most_epochs, without_end_components};
pub use mdp::{Action, Mdp};
pub use worst_steps::{AIMED_ERROR, Steps, Values, most_steps};
