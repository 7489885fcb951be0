// The algorithm of Courtieu, Rieg, Tixeuil and Urbain: the twin of the built-in `circle-target`.
// Run it with multiplicity = "strong".
fn decide(view) {
    if view.tops.len() == 1 {
        return view.tops;
    }
    let circle = enclosing_circle(view.locations);
    let rim = view.locations.filter(|p| circle.passes_through(p));
    let target = if rim.len() == 3 { triangle_target(rim, circle.center) } else { circle.center };
    let is_clean = view.locations.all(|p| p == target || rim.contains(p));
    if !is_clean && rim.contains(view.me) { view.me } else { target }
}

// The centre if the triangle is equilateral, the apex if it is isosceles,
// and otherwise the vertex that faces the longest side.
fn triangle_target(corners, center) {
    let apexes = [];
    let facing_longest = ();
    for corner in corners {
        let base = corners.without(corner);
        if nearest(corner, base).len() == 2 {
            apexes.push(corner);
        }
        if farthest(base[0], corners) == [base[1]] && farthest(base[1], corners) == [base[0]] {
            facing_longest = corner;
        }
    }
    switch apexes.len() {
        3 => center,
        1 => apexes[0],
        _ => facing_longest,
    }
}
