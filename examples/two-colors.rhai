// Two robots meet with lights of two colours: the twin of rules = "S1 S0 O1 H0".
// Run it with robots = 2 and colors = 2.
fn decide(view) {
    if view.valence == 1 {
        return view.me;
    }
    let other = view.others[0];
    switch [view.color, view.colors(other)[0]] {
        [0, 0] => with_color(view.me, 1),
        [0, 1] => view.me,
        [1, 0] => other,
        _ => with_color(midpoint(view.me, other), 0),
    }
}
