// The paper's Algorithm 2, with multiplicity = "strong": go to a nearest other top, round whoever is in the way.
fn decide(view) {
    let me = view.me;
    let tops = view.tops.without(me);
    if tops.is_empty() { return me; }
    nearest(me, tops).map(|top| {
        let is_blocked = !view.between(me, top).is_empty() && view.count(segment(me, top)) >= 2 * view.max_count;
        if is_blocked { side_move(view, top) } else { top }
    })
}
