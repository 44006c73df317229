//! Layouts and plans on the wire.

use crate::layout::{Shape, Variant};
use crate::*;
use consfree_ir::wire::Wire;
use consfree_ir::{wire_enums, wire_ids, wire_structs};

wire_ids!(ProcId Reg Label Point MemoId KeyId);

wire_structs! {
    Layout { types, constructors, constants, keys }
    KeyShape { list, parts }
    Shape { words, stride, fields, references, row_references, list, narrow, compared, sharing, tabulated }
    Variant { fields, unit }
    Field { ty, offset }
    Plan { mode, procs, functions, memos, sites }
    Mode { tables, traced }
    Proc { function, parameters, result, style, ops, registers, labels, start, first_lap, memo, visits, key }
    Memo { key, sparse, boolean, lasting }
    Site { proc, op, saved }
    Resume { point, saved }
    Reads { ty, table, trees, rules, key }
    Test { comparison, left, right }
}

wire_enums! {
    Sharing { 0 None, 1 Values, 2 Suffixes }
    Extent { 0 Narrow(ty), 1 Wide(ty, word), 2 Rows(ty), 3 Growing, 4 Any }
    KeyPart { 0 Word { at }, 1 Variant { at, ty, variant, parts }, 2 Items { at, ty, items, closed } }
    Functions { 0 Closures { variants, width, nesting }, 1 Tables { single } }
    Style { 0 Direct, 1 Stacked, 2 Goal { merges, eager } }
    Cadence { 0 Always, 1 Laps(period), 2 Calls(period) }
    Operand { 0 Reg(reg), 1 Word(word) }
    Source {
        0 Copy(word), 1 Next(word), 2 Test(test), 3 Load(ty, row, column), 4 Canonical(ty, row),
        5 Pack(ty, words), 6 Unpack(ty, id, column), 7 Giver, 8 Note(words)
    }
    Op {
        0 Label(label), 1 Jump(label), 2 Branch(test, label), 3 Switch(word, cases),
        4 Set(to, source), 5 Call { to, proc, arguments, resume, otherwise },
        6 TailCall { proc, arguments }, 7 Repeat(arguments),
        8 Row { to, ty, table, argument, resume, otherwise }, 9 Tabulate { row, reads },
        10 Fork { other, resume }, 11 Merge, 12 Once { memo, key }, 13 Recall(cadence),
        14 Prove { trail, result }, 15 Answer(result), 16 Return(result), 17 Fail, 18 ByRule(reads)
    }
}

/// The index of the rows is left behind: only planning needs it.
impl Wire for Constants {
    fn put(&self, out: &mut Vec<u8>) {
        self.arenas.put(out);
        self.scalars.put(out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Some(Self { arenas: Wire::take(input)?, scalars: Wire::take(input)?, ..Self::default() })
    }
}
