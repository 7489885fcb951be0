// Algorithm 2 without its side move: the twin of the built-in `castle-naive`.
// Run it with multiplicity = "strong".
fn decide(view) {
    let me = view.me;
    let targets = nearest(me, view.tops.without(me));
    // There is no other top when this robot stands on the only one.
    if targets.is_empty() { me } else { targets }
}
