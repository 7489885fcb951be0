//! x
use gathercheck::*;
fn main() {
    for f in std::env::args().skip(1) {
        for (i, l) in std::fs::read_to_string(&f).unwrap().lines().enumerate() {
            let t = std::time::Instant::now();
            let mut o = Options::default();
            o.timeout = Some(std::time::Duration::from_secs(10));
            match Problem::from_json(l).and_then(|p| check(&p, &o)) {
                Err(e) => println!("{i} ERR {e}\n{l}"),
                Ok(r) => {
                    if r.status() != Status::Success || t.elapsed().as_millis() > 50 {
                        println!(
                            "{i} {:?} {:?} {:?} {:?}\n{l}",
                            r.status(),
                            t.elapsed(),
                            r.results.iter().map(|x| (x.verdict, x.states)).collect::<Vec<_>>(),
                            r.worst_steps.map(|w| w.steps)
                        )
                    }
                }
            }
        }
    }
}
