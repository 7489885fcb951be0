//! What `decide` returns: a point, a list to pick from, a lottery, or one with a colour.

use std::sync::Arc;

use super::{Builtin, Scalar, Watch, gives};
use crate::geometry;
use crate::model::{Color, Decision};
use crate::script::stop::{Fallible, MAX_TARGETS, Stop};
use crate::script::value::Kind::{Any, List, Number};
use crate::script::value::Reads::Towers;
use crate::script::value::{Value, misfit};

pub(super) static ALL: &[Builtin] = &[
    gives("lottery", &[List], Towers, |run, a| {
        let mut targets = 0;
        let tickets = a[0].list()?.unordered().iter().map(|item| ticket(item, &mut targets, &mut run.watch));
        let tickets = tickets.collect::<Fallible<Vec<_>>>()?;
        geometry::Number::check_one_field(tickets.iter().map(|(chance, _)| chance)).map_err(Stop::unheld)?;
        let lottery = Decision::lottery(tickets);
        for outcome in lottery.lotteries.iter().flatten() {
            Scalar::from(outcome.probability.clone()).admit(&mut run.watch)?;
        }
        lottery.validate(u8::MAX).map_err(Stop::Failure)?;
        Ok(Value::Decision(Arc::new(lottery)))
    }),
    gives("with_color", &[Any, Number], Towers, |run, a| {
        let color = a[1].whole(&mut run.watch)?;
        let color = u8::try_from(color).map_err(|_| Stop::failure(format!("{color} is not a colour")))?;
        Ok(Value::Decision(Arc::new(decision(&a[0], &mut run.watch)?.with_color(Color(color)))))
    }),
];

pub(crate) fn decision(value: &Value, watch: &mut Watch) -> Fallible<Decision> {
    read(value, &mut 0, watch)
}

/// `targets` counts those of the whole answer.
fn read(value: &Value, targets: &mut usize, watch: &mut Watch) -> Fallible<Decision> {
    let mut count = |more: usize| {
        *targets += more;
        if *targets > MAX_TARGETS {
            return Err(Stop::limit("an answer", MAX_TARGETS, "targets", "offer the adversary fewer of them"));
        }
        watch.spend(more / 4)
    };
    match value {
        Value::Point(point) => count(1).and_then(|()| Ok(Decision::go(point.read_location(watch)?.clone()))),
        Value::Decision(decision) => count(decision.targets().count()).map(|()| Decision::clone(decision)),
        Value::List(list) if list.unordered().iter().all(|item| matches!(item, Value::Point(_))) => {
            count(list.unordered().len())?;
            let points = list.unordered().iter().filter_map(|item| item.point().ok());
            Ok(Decision::any_of(points.map(|point| point.read_location(watch).cloned()).collect::<Fallible<Vec<_>>>()?))
        }
        Value::List(list) => {
            let options =
                list.unordered().iter().map(|item| read(item, targets, watch)).collect::<Fallible<Vec<_>>>()?;
            if options.iter().any(Decision::tosses_coins) {
                return Err(Stop::mistake(
                    "a list of targets cannot hold a lottery",
                    "put the lists inside the lottery",
                ));
            }
            Ok(Decision::either(options))
        }
        _ => Err(misfit(
            &[value],
            format!("expected a point, a list of points or a lottery, not {}", value.kind()),
            "answer with where to go; `view.me` is to stay",
        )),
    }
}

fn ticket(ticket: &Value, targets: &mut usize, watch: &mut Watch) -> Fallible<(geometry::Number, Decision)> {
    match ticket.list().map(|pair| pair.items(watch)) {
        Ok([Value::Number(chance), answer]) => Ok((chance.read_held(watch)?, read(answer, targets, watch)?)),
        _ => Err(Stop::mistake(
            "a lottery is a list of [probability, target] pairs",
            "write it like lottery([[1/2, view.me], [1/2, view.others]])",
        )),
    }
}
