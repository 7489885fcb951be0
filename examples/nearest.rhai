// The twin of the built-in `nearest`.
fn decide(view) {
    if view.valence == 1 {
        return view.me;
    }
    nearest(view.me, view.others)
}
