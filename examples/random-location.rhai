// Algorithm 1 as printed: the twin of the built-in `random-location`.
fn decide(view) {
    let v = view.valence;
    let tickets = view.locations.map(|location| [1 / (v * v), location]);
    tickets.push([1 - 1 / v, view.me]);
    lottery(tickets)
}
