//! Runs a search on the graph, as a part of the machine's run.
//!
//! Where the graph ends, the path *leaves* it. The frames of the search then become tasks and frames of the
//! machine, and the interpreter goes on from the outermost op of the scene. All that was unfolded inside
//! that op runs again, which does no harm: it can only find the same results.

use super::activations::{ITERATION, Unfolder};
use super::nodes::learn;
use crate::decide::graph::{Event, Place, Purse, Scene, Search, Value, by_words, extract};
use crate::decide::interpret::{next_point, run_to_end};
use crate::decide::machine::{Machine, Origin, Routine, STOP};
use crate::decide::registers::with_frame;
use consfree_ir::{Id, Types};
use consfree_plan::thresholds::OPS_PER_LEAVING;
use consfree_plan::{Op, ProcId};

/// Those of a search's points.
pub(in crate::decide) const ROUTINES: [Routine; 3] = [routine; 3];

fn routine(machine: &mut Machine<'_>, point: u32) -> u32 {
    by_words!(machine.graph().search_words, run(machine, point))
}

fn run<const W: usize>(machine: &mut Machine<'_>, point: u32) -> u32 {
    let Some((mut search, origin)) = machine.search::<W>(point) else { return STOP };
    loop {
        let (event, steps) = machine.go_on_with(&mut search);
        machine.graph().account.count_searched(steps);
        if !machine.step(origin.proc.0, steps) {
            return STOP;
        }
        while let Some(sleeper) = search.sleepers.pop() {
            machine.put_to_sleep(sleeper, origin);
        }
        match event {
            Event::Steps => {}
            Event::Unknown(scene)
                if learn(machine, scene, search.drops_false, Purse::Searches).is_some() => {}
            Event::UnknownInCell(scene)
                if learn(machine, scene, false, Purse::Searches).is_some() => {}
            Event::Unknown(_) | Event::UnknownInCell(_) | Event::Leave => {
                return leave(machine, search, origin).unwrap_or(STOP);
            }
            Event::Sequel(call, result) => learn_sequel(machine, call, result),
            Event::Answer(result) => {
                // A `true` may decide a test or the query, so what it wakes comes before other choices.
                let is_urgent = result == 1
                    && machine.plan().procs[origin.proc].result == Types::BOOL
                    && machine.lacks_true();
                if is_urgent {
                    machine.spill(&mut search, origin);
                }
                if origin.pays {
                    machine.prove(origin.outputs, result);
                }
                machine.answer(result);
                search.drops_false = machine.ignores_false();
            }
            Event::End(result) => return result.map_or(STOP, |result| machine.give(result)),
        }
    }
}

fn learn_sequel(machine: &mut Machine<'_>, call: Scene, result: u32) {
    let mut unfolder = Unfolder::new(machine);
    unfolder.sequel(call, result);
    let ops = unfolder.ops;
    drop(unfolder);
    machine.graph().account.spend(Purse::Searches, ops);
}

/// Has the interpreter go on from `scene`, and gives the next point.
fn leave<'a, const W: usize>(
    machine: &mut Machine<'a>,
    mut search: Search<'a, W>,
    origin: Origin,
) -> Option<u32> {
    let (scene, ref state) = search.position().filter(|_| machine.goes_on())?;
    machine.graph().account.spend(Purse::Searches, OPS_PER_LEAVING);
    machine.spill(&mut search, origin);
    machine.pass_outputs(origin.outputs);
    let scenes = &machine.graph().scenes;
    let scene = scenes.outermost(scene);
    let (Place { proc, op, .. }, values) =
        (scenes.place(scene), Vec::from_iter(scenes.registers(scene)));
    let words = values.into_iter().map(|(reg, value)| Some((reg, word(machine, value, state)?)));
    let words: Vec<_> = words.collect::<Option<_>>()?;
    let exit = with_frame(machine, proc, |frame| {
        frame.registers[frame.proc.iterations().index()] = ITERATION;
        words.iter().for_each(|&(reg, word)| frame.registers[reg.index()] = word);
        frame.registers[frame.proc.trail().index()] = origin.outputs;
        // This call may have its entry already, and would then seem to be its own ancestor.
        frame.run(op + usize::from(matches!(frame.proc.ops[op], Op::Recall { .. })))
    });
    Some(next_point(machine, proc, exit))
}

/// Makes `value`. It nests no deeper than its size, which is bounded.
fn word<const W: usize>(machine: &mut Machine<'_>, value: Value, state: &[u64; W]) -> Option<u32> {
    let (graph, tables) = machine.graph_and_tables();
    let id = match value {
        Value::Known(word) => return Some(word),
        Value::Cell(cell) => {
            return tables[cell.ty]
                .content_of_code(cell.code(state, &tables[cell.ty]))
                .checked_sub(1);
        }
        Value::Seated(seat) => return Some(extract(state, seat.bit, &mut tables[seat.ty])),
        Value::Change(id) | Value::Packed(id) => id,
        Value::Typical(_) => unreachable!("no scene has a typical argument"),
    };
    let (maker, parts) = graph.scenes.parts(id);
    let parts: Option<Vec<u32>> =
        Vec::from_iter(parts).into_iter().map(|part| word(machine, part, state)).collect();
    match value {
        Value::Packed(_) => Some(machine.pack(maker, &parts?)),
        _ => run_to_end(machine, ProcId(maker), &parts?),
    }
}
