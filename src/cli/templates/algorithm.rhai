// A robot calls `decide` each time it is activated, and goes where it says. Answer with
//   a point:                              view.me (to stay), view.barycenter
//   a list, for the adversary to pick:    nearest(view.me, view.others)
//   a lottery:                            lottery([[1/2, view.me], [1/2, view.others]])
// Numbers are exact: 1/2 is a half. `gathercheck list` shows the whole vocabulary.

fn decide(view) {
    // The tops are the locations with the most robots.
    let other_tops = view.tops.without(view.me);
    if other_tops.is_empty() {
        return view.me;
    }
    nearest(view.me, other_tops)
}
