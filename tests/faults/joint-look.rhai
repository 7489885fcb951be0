// The robots are on a line, between two crashed ones. A place is the distance from the middle, in twentieths.
fn ends(locations) { locations.filter(|p| locations.all(|q| locations.all(|r| dot(q - p, r - p) >= 0))) }
fn place(e, p) { let c = midpoint(e[0], e[1]); abs(20 * dot(p - c, e[0] - c) / distance2(e[0], c)) }
// Places 2, 4, 6 and 8 encode a coin and a tie. They match if each robot's tie is the other's coin.
fn matched(at) {
    let codes = at.filter(|d| d in [2, 4, 6, 8]).map(|d| d / 2 - 1);
    codes.len() == 2 && floor(codes[0] / 2) == codes[1] % 2 && floor(codes[1] / 2) == codes[0] % 2
}
fn decide(view) {
    let e = ends(view.locations);
    if e.len() != 2 { return view.me; }
    let c = midpoint(e[0], e[1]);
    let mine = place(e, view.me);
    let at = view.locations.map(|p| place(e, p));
    let waiting = view.locations.filter(|p| place(e, p) == 10);
    if mine == 10 && waiting.len() == 2 && at.contains(0) {
        let u = (view.me - c) / 10;
        return lottery([[1/2, [c + u * 2, c + u * 4]], [1/2, [c + u * 6, c + u * 8]]]);
    }
    if mine == 0 && waiting.len() == 1 { return c + (waiting[0] - c) / 10; }
    if mine == 1 && matched(at) { return midpoint(c, view.me); }
    if mine in [2, 4, 6, 8] && at.contains(1/2) { return c + (view.me - c) * 10 / mine; }
    if mine == 1/2 && waiting.len() == 2 { return c; }
    view.me
}
fn goal_missed(swarm) {
    let e = ends(swarm.locations);
    let at = swarm.correct.map(|p| place(e, p));
    !(at.filter(|d| d == 10).len() == 2 || at.contains(1/2) || (at.contains(1) && matched(at)))
}
