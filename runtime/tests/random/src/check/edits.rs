//! Holds a program whose inputs are edited against one that is loaded afresh.

use super::{ensure, finished};
use crate::ast::{Data, Type};
use crate::{Rng, Sample, source};
use consfree::{Edit, Error, Program};

/// Enough items that a change to one or two is made in place.
const ITEMS: usize = 70;
/// A program whose first state takes more steps is passed over, so that many states can be checked.
const STEPS: u64 = 1_500;

/// What the edits have reached.
#[derive(Clone, Copy, Debug, Default)]
pub struct EditCounts {
    /// The commits whose answers were compared.
    pub commits: usize,
    /// Those that started from an older state than the last.
    pub from_older: usize,
    /// Those that changed some answer.
    pub changed_answers: usize,
    /// The insertions and removals in an input that need not be loaded again.
    pub in_place: usize,
}

#[derive(Clone)]
struct State {
    program: Program,
    values: Vec<Data>,
    answers: Vec<Option<String>>,
}

/// Makes so many random `commits` to the inputs of `sample`, whose source `program` has.
///
/// # Errors
/// A description of the first state that differs from a fresh load, or that has changed since.
pub fn check_edits(
    sample: &Sample,
    program: &Program,
    commits: usize,
    counts: &mut EditCounts,
) -> Result<(), String> {
    if sample.program.inputs.is_empty() {
        return Ok(());
    }
    let mut rng = Rng::new(sample.source().len() as u64);
    let large = sample.clone().enlarged(ITEMS, &mut rng).program.inputs;
    let mut editor = Editor { sample, large: &large, rng, log: String::new() };
    let values = Vec::from_iter(large.iter().map(|input| editor.first_value(&input.1)));
    let first = editor.load(program, &values)?;
    let answers = editor.answers(&first)?;
    if answers.iter().all(Option::is_none) {
        return Ok(());
    }
    let mut states = vec![State { program: first, values, answers }];
    for _ in 0..commits {
        let last = states.len() - 1;
        let from = if editor.rng.chance(15) { editor.rng.below(last + 1) } else { last };
        editor.log += &format!("\nstate {} is state {from}", last + 1);
        let (mut values, mut edit) = (states[from].values.clone(), states[from].program.edit());
        for _ in 0..editor.rng.pick(&[1, 1, 1, 2, 4]) {
            edit =
                editor.change(program, edit, &mut values, counts).map_err(|it| it.to_string())?;
        }
        let next = edit.commit();
        let answers = editor.answers(&editor.load(program, &values)?)?;
        let state = State { program: next, values, answers };
        editor.agrees(&state, last + 1)?;
        counts.commits += 1;
        counts.from_older += usize::from(from < last);
        counts.changed_answers += usize::from(state.answers != states[from].answers);
        states.push(state);
    }
    states.iter().enumerate().step_by(4).try_for_each(|(at, state)| editor.agrees(state, at))?;
    editor.explains(&states[states.len() - 1].program)
}

struct Editor<'s> {
    sample: &'s Sample,
    /// The type of each input, and a value that has the items to choose from.
    large: &'s [(Type, Data)],
    rng: Rng,
    log: String,
}

impl Editor<'_> {
    /// A list lacks about half of the items, so that edits bring new ones.
    fn first_value(&mut self, large: &Data) -> Data {
        let mut items = Vec::from_iter(large.items().cloned());
        items.sort();
        items.truncate(items.len().div_ceil(2));
        match items.is_empty() {
            true => large.clone(),
            false => Data::list((0..ITEMS).map(|_| self.rng.pick(&items)).collect()),
        }
    }

    fn change(
        &mut self,
        program: &Program,
        edit: Edit,
        values: &mut [Data],
        counts: &mut EditCounts,
    ) -> Result<Edit, Error> {
        let input = self.rng.below(values.len());
        let (ty, large) = &self.large[input];
        let (name, pool) = (&self.sample.inputs()[input].0, Vec::from_iter(large.items()));
        let count =
            if pool.is_empty() { 0 } else { self.rng.pick(&[0, 1, 1, 1, 1, 1, 2, 9, ITEMS]) };
        let rows = Vec::from_iter((0..count).map(|_| self.rng.pick(&pool).clone()));
        let value = if pool.is_empty() { large.clone() } else { Data::list(rows.clone()) };
        let text = source::value(&self.sample.program, &value, ty);
        let mut items = Vec::from_iter(values[input].items().cloned());
        // A list that has become short is mostly filled again.
        let is_set = pool.is_empty() || self.rng.chance(4);
        let is_removal = !is_set && count < ITEMS && items.len() > ITEMS / 2 && self.rng.chance(40);
        if is_set {
            self.log += &format!(", set {name} {text}");
            values[input] = value;
            return edit.set(name, &text);
        }
        let is_small = count == 1 && items.len() > ITEMS / 2;
        counts.in_place += usize::from(is_small && program.reloads()[input].is_none());
        match is_removal {
            true => items.retain(|item| !rows.contains(item)),
            false => items.extend(rows),
        }
        values[input] = Data::list(items);
        self.log += &format!(", {} {name} {text}", if is_removal { "remove" } else { "insert" });
        if is_removal { edit.remove(name, &text) } else { edit.insert(name, &text) }
    }

    fn load(&self, program: &Program, values: &[Data]) -> Result<Program, String> {
        let mut sample = self.sample.clone();
        let inputs = sample.program.inputs.iter_mut();
        inputs.zip(values).for_each(|(input, value)| input.1 = value.clone());
        super::loaded(&sample, program)
    }

    /// The results and least costs of the first call, unless it runs out of steps.
    fn answers(&self, program: &Program) -> Result<Vec<Option<String>>, String> {
        let answer = |call: &String| {
            let query = program.call(call).map_err(|it| it.to_string())?.max_steps(STEPS);
            Ok(match query.decide() {
                Err(Error::StepLimit { .. }) => None,
                results => match query.cheapest() {
                    Err(Error::StepLimit { .. }) => None,
                    costs => Some(format!("{results:?} {costs:?}")),
                },
            })
        };
        self.sample.calls().iter().take(1).map(answer).collect()
    }

    fn agrees(&self, state: &State, number: usize) -> Result<(), String> {
        let found = self.answers(&state.program)?;
        let differ = |(a, b): (&Option<_>, &Option<_>)| a.is_some() && b.is_some() && a != b;
        ensure(!found.iter().zip(&state.answers).any(differ), || {
            format!(
                "state {number} gives {found:?}, and a fresh load {:?}{}",
                state.answers, self.log
            )
        })
    }

    fn explains(&self, program: &Program) -> Result<(), String> {
        let Some(call) = self.sample.calls().into_iter().next() else { return Ok(()) };
        let query = program.call(&call).map_err(|it| it.to_string())?.max_steps(STEPS);
        for result in query.decide().unwrap_or_default().iter().rev().take(2) {
            let Some(derivation) = finished(query.explain(result))? else { continue };
            let checked = derivation.map(|derivation| derivation.check());
            let is_cut_short = |flaw: &consfree::Flaw| flaw.to_string().contains("step limit");
            ensure(
                checked.as_ref().is_some_and(|it| it.as_ref().err().is_none_or(is_cut_short)),
                || format!("after edits, the derivation of {result} is {checked:?}{}", self.log),
            )?;
        }
        Ok(())
    }
}
