// Go to the only top if there is one, and otherwise to the centre of the enclosing circle.
// Fully synchronous correct robots all compute the same point, so they meet there.
fn decide(view) {
    if view.tops.len() == 1 { view.tops } else { enclosing_circle(view.locations).center }
}
