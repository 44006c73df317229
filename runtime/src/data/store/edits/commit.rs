//! Makes the next state of the inputs from some changes.

use super::list::EditedList;
use super::values::{same_value, value_hash};
use super::{Added, Chunk, Edits};
use crate::Program;
use crate::data::hashing::IdTable;
use crate::data::store::index::Indexes;
use crate::data::store::{Base, Copier, Draft, Inputs, Layers, MOST_WORDS};
use crate::data::thresholds::{BASE_PER_EDITS, FEW_EDITED_BYTES, ITEMS_PER_CHANGE_IN_PLACE};
use consfree_ir::{Id, IdVec, InputId};
use consfree_plan::{Field, Sharing};
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// What an edit does to an input with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Appends its items.
    Insert,
    /// Removes the items that equal one of its own.
    Remove,
    /// Puts it in the input's place.
    Set,
}

/// Changes that are not committed yet. The value of each is a root of the top layer.
pub(crate) struct Changes {
    layers: Layers,
    pub list: Vec<(InputId, Change)>,
}

/// A commit that is being made.
struct Commit<'p> {
    program: &'p Program,
    draft: Draft<'p>,
    inputs: Vec<u32>,
    lists: Vec<EditedList>,
    /// The inputs that have been written anew, each with its position among the roots.
    rewritten: Vec<(InputId, usize)>,
    /// The changes that are to be made in place, each with the list that is its value.
    in_place: Vec<(InputId, Change, u32)>,
    /// About how much more memory a merge would free.
    bytes: usize,
}

impl Changes {
    /// No changes to `inputs`, which are merged first if that is due.
    pub fn to(program: &Program, inputs: &Inputs) -> Self {
        let merged = inputs.edits.as_ref().and_then(|edits| {
            if !is_due(edits.bytes, &inputs.base) {
                return None;
            }
            // While one edit merges, the others go on without. But if one of those is kept, so
            // that the merge was in vain, the edits after it wait for the next.
            if edits.is_merging.swap(true, Ordering::Relaxed) && !edits.is_overdue {
                return edits.merged.get();
            }
            Some(edits.merged.get_or_init(|| merge(program, inputs)))
        });
        let merged = merged.map(|base| Inputs::from(Arc::clone(base)));
        let Inputs { base, edits } = merged.unwrap_or_else(|| inputs.clone());
        let own = base.layer.above(|ty| edits.as_ref().map(|edits| edits.added[ty].next));
        Self { layers: Layers { base: Some(base), edits, own }, list: Vec::new() }
    }

    /// Adds a change, whose value `write` adds to the draft as one root.
    pub fn push<'p>(
        &mut self,
        program: &'p Program,
        change: (InputId, Change),
        write: impl FnOnce(Draft<'p>) -> Draft<'p>,
    ) {
        let layers = std::mem::take(&mut self.layers);
        self.layers = write(Draft { layout: program.layout(), layers }).layers;
        self.list.push(change);
    }

    pub fn commit(self, program: &Program) -> Inputs {
        let mut draft = Draft { layout: program.layout(), layers: self.layers };
        if draft.size() > MOST_WORDS {
            return Base::too_large(program).into();
        }
        draft.settle();
        let inputs = draft.layers.inputs().to_vec();
        let lists = draft.layers.edits.iter().flat_map(|edits| &edits.lists);
        let lists = lists.map(EditedList::successor).collect();
        let (rewritten, in_place) = Default::default();
        let mut commit = Commit { program, draft, inputs, lists, rewritten, in_place, bytes: 0 };
        for input in program.ir().inputs.ids() {
            let own = self.list.iter().enumerate().filter(|(_, change)| change.0 == input);
            commit.change(input, &Vec::from_iter(own.map(|(root, change)| (change.1, root))));
        }
        commit.finish()
    }
}

impl Commit<'_> {
    /// Takes all the `changes` to one input, each with the position of its value among the roots.
    fn change(&mut self, input: InputId, changes: &[(Change, usize)]) {
        let last_set = changes.iter().rposition(|change| change.0 == Change::Set);
        let later = changes[last_set.map_or(0, |at| at + 1)..].iter();
        let later = Vec::from_iter(later.map(|&(change, root)| (change, self.root(root)[0])));
        let (Field { ty, offset }, layers) = (self.field(input), &self.draft.layers);
        let count = |list| layers.items(ty, list).len();
        let length = || {
            let edited = self.lists.iter().find(|list| list.input == input);
            edited.map_or_else(|| count(self.inputs[offset]), |list| list.positions.len())
        };
        let root = match last_set.map(|at| changes[at].1) {
            Some(root) if later.is_empty() => root,
            Some(root) => {
                self.rewrite(input, layers.items(ty, self.root(root)[0]).collect(), &later)
            }
            None => {
                let changed: usize = later.iter().map(|change| count(change.1)).sum();
                if changed == 0 {
                    return;
                } else if self.draft.layout.reloaded[input].is_none()
                    && changed * ITEMS_PER_CHANGE_IN_PLACE <= length()
                {
                    return self.in_place.extend(later.iter().map(|it| (input, it.0, it.1)));
                }
                self.rewrite(input, layers.rows_of_input(input, ty), &later)
            }
        };
        self.rewritten.push((input, root));
    }

    /// Writes the list that `changes` make of the items at `rows`, and tells which root that is.
    fn rewrite(&mut self, input: InputId, rows: Vec<u32>, changes: &[(Change, u32)]) -> usize {
        let (ty, program, layers) = (self.field(input).ty, self.program, &self.draft.layers);
        let find = |removed: &IdTable, row| {
            let hash = value_hash(layers, program, ty, row);
            (hash, removed.find(hash, |other| same_value(layers, program, ty, [row, other])))
        };
        // An item stays unless a later change removes it, so one pass backwards finds them all.
        let (mut removed, mut kept) = (IdTable::default(), Vec::new());
        let stays = |removed: &IdTable, row| removed.is_empty() || find(removed, row).1.is_none();
        for &(change, list) in changes.iter().rev() {
            for row in layers.items(ty, list).rev() {
                if change == Change::Insert {
                    kept.extend(stays(&removed, row).then_some(row));
                } else if let (hash, None) = find(&removed, row) {
                    removed.insert(hash, row);
                }
            }
        }
        let rows = rows.into_iter().filter(|&row| stays(&removed, row));
        let words = layers.words_of(ty, rows.chain(kept.into_iter().rev()));
        let (slot, list) = (self.draft.add_root(ty), self.draft.add_list_of(ty, &words));
        self.draft.set(slot, [list]);
        self.draft.layers.own.root_fields.len() - 1
    }

    fn finish(mut self) -> Inputs {
        self.draft.settle();
        for (input, change, list) in std::mem::take(&mut self.in_place) {
            self.change_in_place(input, change, list);
        }
        for (input, root) in std::mem::take(&mut self.rewritten) {
            let (Field { ty, offset }, layout) = (self.field(input), self.draft.layout);
            if layout.is_list(ty) {
                let edited = self.lists.iter().position(|list| list.input == input);
                let length = match edited {
                    Some(at) => self.lists.remove(at).positions.len(),
                    None => self.draft.layers.items(ty, self.inputs[offset]).len(),
                };
                self.bytes += length * layout.stride(ty) * size_of::<u32>();
            }
            let words = self.root(root)[..layout.width(ty)].to_vec();
            self.inputs[offset..][..words.len()].copy_from_slice(&words);
        }
        self.freeze()
    }

    fn change_in_place(&mut self, input: InputId, change: Change, mut list: u32) {
        let (Field { ty, offset }, program) = (self.field(input), self.program);
        let (layout, layers) = (self.draft.layout, &self.draft.layers);
        let at = self.lists.iter().position(|list| list.input == input).unwrap_or_else(|| {
            let original = layers.items(ty, self.inputs[offset]);
            self.lists.push(EditedList::new(input, ty, layout.stride(ty), original));
            self.lists.len() - 1
        });
        // Each item needs a new row, and a list that is shared may be an old one.
        if change == Change::Insert && layout.sharing(ty) != Sharing::None {
            let words = layers.words_of(ty, layers.items(ty, list));
            list = self.draft.add_unshared_list(ty, &words);
        }
        let layers = &self.draft.layers;
        for row in layers.items(ty, list) {
            self.bytes += match change {
                Change::Insert => self.lists[at].insert(layers, program, row),
                Change::Remove | Change::Set => self.lists[at].remove(layers, program, row),
            };
        }
    }

    /// Makes chunks of the rows that have been written. If they are many, it merges at once, which
    /// then costs little more than to write them did.
    fn freeze(self) -> Inputs {
        let Self { program, draft, mut inputs, mut lists, mut bytes, .. } = self;
        let (layers, types) = (draft.layers, program.ir().types.ids());
        let base = Arc::clone(layers.base.as_ref().expect("an edit has inputs"));
        let written = layers.own.bytes();
        let is_large = is_due(written.saturating_mul(BASE_PER_EDITS * BASE_PER_EDITS), &base)
            && written > FEW_EDITED_BYTES;
        let index = |ty| match is_large {
            true => Indexes::default(),
            false => Indexes::of_inputs(&layers, program.layout(), Some(ty)),
        };
        let indexes = Vec::from_iter(types.map(index));
        let (size, before) = (layers.own.size(), layers.edits.as_deref());
        let empty = |next| Added { next, ..Added::default() };
        let mut added: IdVec<_, _> = match before {
            Some(before) => before.added.clone(),
            None => base.layer.rows.iter().map(|rows| empty(rows.next)).collect(),
        };
        for ((rows, indexes), added) in
            layers.own.rows.into_iter().zip(indexes).zip(added.iter_mut())
        {
            if rows.next > rows.first {
                bytes += 2 * size_of::<Chunk>() + indexes.bytes();
                added.push(rows, indexes);
            }
        }
        for at in 0..lists.len() {
            let earlier = lists[..at].iter().rfind(|other| other.ty == lists[at].ty);
            let start = earlier.map_or(added[lists[at].ty].next, |other| other.positions.end + 1);
            let list = &mut lists[at];
            list.positions = start..start + list.positions.len() as u32;
            inputs[base.layer.root_fields[list.input.index()].offset] = start;
        }
        let (old_size, old_bytes) = before.map_or((0, 0), |it| (it.size, it.bytes));
        let edits = Edits {
            added,
            inputs,
            lists,
            size: old_size + size,
            bytes: old_bytes + bytes + written,
            is_overdue: is_due(old_bytes, &base),
            is_merging: Default::default(),
            merged: Default::default(),
        };
        let is_full = base.size + edits.size() > MOST_WORDS / 2;
        let inputs = Inputs { base, edits: Some(Arc::new(edits)) };
        if is_large || is_full { merge(program, &inputs).into() } else { inputs }
    }

    fn field(&self, input: InputId) -> Field {
        self.draft.layers.input_field(input)
    }

    /// The words from the start of the root at this position.
    fn root(&self, position: usize) -> &[u32] {
        let own = &self.draft.layers.own;
        &own.roots[own.root_fields[position].offset..]
    }
}

impl Layers {
    /// Where each item of an input that is a list really is.
    fn rows_of_input(&self, input: InputId, ty: consfree_ir::TypeId) -> Vec<u32> {
        let list = self.inputs()[self.input_field(input).offset];
        let mut lists = self.edits.iter().flat_map(|edits| &edits.lists);
        match lists.find(|list| list.input == input) {
            Some(edited) => edited.rows(),
            None => self.items(ty, list).collect(),
        }
    }
}

fn is_due(bytes: usize, base: &Base) -> bool {
    bytes > FEW_EDITED_BYTES.max(base.bytes / BASE_PER_EDITS)
}

/// A base with the values of `inputs`, and nothing that they do not mention.
fn merge(program: &Program, inputs: &Inputs) -> Arc<Base> {
    let (source, mut draft) = (inputs.layers(), Draft::of_inputs(program));
    let constants = draft.rows_so_far();
    // Arenas that grew by doubling would leave holes that the allocator cannot give back.
    for (ty, rows) in draft.layers.own.rows.ids().zip(draft.layers.own.rows.iter_mut()) {
        rows.wide.reserve(source.all_rows(ty).map(|rows| rows.wide.len()).sum());
    }
    let mut copier = Copier::new(program, &source, &constants);
    for input in program.ir().inputs.ids() {
        let Field { ty, offset } = source.input_field(input);
        match program.layout().is_list(ty) {
            true => copier.add_list(&mut draft, ty, source.rows_of_input(input, ty)),
            false => copier.add_value(&mut draft, ty, &source.inputs()[offset..]),
        }
    }
    drop(copier);
    draft.layers.own.rows.iter_mut().for_each(|rows| rows.wide.shrink_to_fit());
    draft.into_base()
}
