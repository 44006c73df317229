//! Layouts and plans on the wire.

use crate::layout::{TypeLayout, Variant};
use crate::*;
use consfree_ir::wire::Wire;
use consfree_ir::{wire_enums, wire_ids, wire_structs};

wire_ids!(ProcId Reg Label Point MemoId KeyId);

wire_structs! {
    Layout { types, constructors, constants, keys, usual_keys, reloaded, output_chain }
    KeyShape { list, parts }
    TypeLayout { words, stride, fields, references, row_references, list, narrow, boxed, compared, sharing, tabulated }
    Variant { fields, unit }
    Field { ty, offset }
    Plan { mode, tuning, procs, roots, functions, is_sampled, memos, sites, most_parameters, has_tests, has_loops }
    Mode { tables, purpose }
    Tuning { off }
    Proc {
        function, aggregate, parameters, result, style, ops, registers, most_operands, labels, start, first_iteration, counted, is_strict,
        memo, joins_caller, only_gathers, keeps_greatest, visits, key, omitted, tables, unfolding, gate
    }
    Memo { width, boolean, lasting, failures }
    Site { proc, op, saved, negates }
    Resume { point, saved }
    Gate { memo, key }
    Condition { comparison, left, right }
    Integer { ty, words }
}

wire_enums! {
    Sharing { 0 None, 1 Values, 2 Suffixes }
    Extent { 0 Narrow(ty), 1 Wide(ty, word), 2 Rows(ty), 3 Growing, 4 Any }
    KeyPart { 0 Word { at }, 1 Variant { at, ty, variant, parts }, 2 Items { at, ty, items, closed } }
    Functions { 0 Closures { variants, width, nesting, appliers }, 1 Tables { single, arity, into_bool } }
    Purpose { 0 Results, 1 Costs, 2 Trace, 3 Tests }
    Style { 0 Direct, 1 Stacked, 2 Goal(role) }
    Role { 0 Set, 1 Eager, 2 Joined, 3 Test, 4 Paying, 5 Fold }
    Asks { 0 Always, 1 Sampled }
    Unfolding { 0 Run, 1 Inline, 2 Call, 3 Ask, 4 Never }
    Operand { 0 Reg(reg), 1 Word(word) }
    Source {
        0 Copy(word), 1 Next(word), 3 Holds(condition), 4 Input(at),
        5 Load(ty, row, column), 6 Canonical(ty, row), 7 Seek(shape, list, key), 8 Pack(ty, words),
        9 Unpack(ty, id, column), 10 Argument(ty, position, column), 11 Position(ty, words),
        12 Producer, 13 Note(words), 14 Now, 15 Outputs, 16 Output(words), 17 Splice(words),
        20 Order(sides), 21 OrderOfData(ty, sides), 22 Convert(value, ty, column), 23 Length(ty, list),
        24 Offset(words), 25 PackInt(ty, words), 26 UnpackInt(ty, packed, column),
        27 Extern(position, words), 28 Contains(words)
    }
    Over {
        0 Results { proc, arguments }, 1 Cell { ty, table, argument }, 2 Rows { ty, list, key },
        3 Filed { memo, filer, key }, 4 Numbers(ends)
    }
    Price { 0 Cost(words), 1 Output, 2 Result { since, result } }
    Op {
        0 Label(label), 1 Jump(label), 2 Branch(condition, label), 3 Switch(word, cases),
        4 Set(to, source), 5 Call { to, proc, arguments, resume }, 6 TailCall { proc, arguments },
        7 Enter { proc, arguments, outputs }, 8 Repeat(arguments),
        9 Cell { to, ty, table, argument }, 10 Tabulate { cell }, 11 Fork { other, resume },
        12 Each { to, over, resume }, 13 Pay { price, resume }, 14 Merge, 15 Once { memo, key },
        16 Recall { period, asks }, 17 File { memo, key, result }, 18 Extreme { greatest },
        19 Prove { trail, result }, 20 Return(result), 21 Fail, 22 Search,
        23 Compute { to, operator, operands, line }, 24 Fold { aggregate, term, is_boxed },
        30 Open, 31 Close { to }, 32 Begin(over), 33 Advance { to, is_fixed, done }, 34 Catch(label)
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
