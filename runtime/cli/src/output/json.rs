//! Values as JSON, in the shapes that serde gives the matching Rust types.

use super::{Margins, Sink, free_name};
use crate::outcome::{Outcome, Stop};
use crate::types::{is_bytes, is_text, record};
use consfree::__command::{Lens, Part};
use consfree_ir::{Program, Type};

/// The deepest nesting of a line. `serde_json` reads no more than 127.
const MAX_DEPTH: usize = 120;

/// Writes one line. Its margins are further keys of a record, or else further items of an array.
pub fn row<'l>(
    program: &Program,
    lens: &Lens<'l>,
    value: Part<'l>,
    margins: Margins,
    sink: &mut Sink<'_>,
) -> Outcome {
    let mut json = Json { program, lens, sink };
    let labels = record(program, value.ty).map(|record| &record.labels[..]);
    let is_spread = labels.is_some() || matches!(program.types[value.ty], Type::Tuple(_));
    let margin = |name, number: Option<u64>| {
        number.map(|it| (labels.map(|labels| free_name(name, labels)), Member::Number(it)))
    };
    let (line, cost) =
        (margin("line", margins.line.map(|it| it as u64)), margin("cost", margins.cost));
    if line.is_none() && cost.is_none() {
        json.value(value, 0)?;
    } else {
        let parts = if is_spread { lens.fields(value).collect() } else { vec![value] };
        let named = parts
            .into_iter()
            .enumerate()
            .map(|(at, it)| (labels.map(|all| all[at].clone()), Member::Part(it)));
        json.members(labels.is_some(), line.into_iter().chain(named).chain(cost), 0)?;
    }
    sink.text.push('\n');
    Ok(())
}

struct Json<'a, 'l, 's> {
    program: &'a Program,
    lens: &'a Lens<'l>,
    sink: &'a mut Sink<'s>,
}

enum Member<'l> {
    Part(Part<'l>),
    Number(u64),
}

impl<'l> Json<'_, 'l, '_> {
    fn value(&mut self, part: Part<'l>, depth: usize) -> Outcome {
        let (program, lens) = (self.program, self.lens);
        if depth > MAX_DEPTH {
            return Err(Stop::Limit(format!(
                "a result is nested more than {MAX_DEPTH} deep, which JSON readers refuse"
            )));
        }
        match program.types[part.ty] {
            Type::Bool => self.sink.put(lens.scalar(part) != 0),
            Type::Int(_) => self.sink.put(lens.scalar(part)),
            Type::Char => self.string(&String::from_iter(char::from_u32(lens.scalar(part) as u32))),
            _ if is_text(program, part.ty) => {
                self.string(&String::from_iter(lens.codes(part).filter_map(char::from_u32)))
            }
            _ if is_bytes(program, part.ty) => {
                let bytes =
                    lens.codes(part).map(|byte| (None::<&str>, Member::Number(byte.into())));
                self.members(false, bytes, depth)?;
            }
            Type::List(_) => self.array(lens.items(part), depth)?,
            Type::Sort(_) => self.variant(part, depth)?,
            _ => self.array(lens.fields(part), depth)?,
        }
        self.sink.pass_on()
    }

    fn variant(&mut self, part: Part<'l>, depth: usize) -> Outcome {
        let id = self.lens.constructor(part).expect("a value of a sort has a constructor");
        let (constructor, mut fields) = (&self.program.constructors[id], self.lens.fields(part));
        if fields.len() == 0 {
            self.string(&constructor.name);
            return Ok(());
        }
        let is_tagged = record(self.program, part.ty).is_none();
        if is_tagged {
            self.sink.text.push('{');
            self.string(&constructor.name);
            self.sink.text.push(':');
        }
        let depth = depth + usize::from(is_tagged);
        if !constructor.labels.is_empty() {
            let named = constructor
                .labels
                .iter()
                .zip(fields)
                .map(|(label, it)| (Some(label), Member::Part(it)));
            self.members(true, named, depth)?;
        } else if fields.len() == 1 {
            fields.try_for_each(|only| self.value(only, depth))?;
        } else {
            self.array(fields, depth)?;
        }
        self.sink.text.extend(is_tagged.then_some('}'));
        Ok(())
    }

    fn array(&mut self, parts: impl Iterator<Item = Part<'l>>, depth: usize) -> Outcome {
        self.members(false, parts.map(|part| (None::<&str>, Member::Part(part))), depth)
    }

    fn members(
        &mut self,
        is_object: bool,
        members: impl Iterator<Item = (Option<impl AsRef<str>>, Member<'l>)>,
        depth: usize,
    ) -> Outcome {
        self.sink.text.push(if is_object { '{' } else { '[' });
        for (position, (key, member)) in members.enumerate() {
            self.sink.text.extend((position > 0).then_some(','));
            if let Some(key) = key {
                self.string(key.as_ref());
                self.sink.text.push(':');
            }
            match member {
                Member::Part(part) => self.value(part, depth + 1)?,
                Member::Number(number) => self.sink.put(number),
            }
        }
        self.sink.text.push(if is_object { '}' } else { ']' });
        Ok(())
    }

    fn string(&mut self, text: &str) {
        self.sink.text += &serde_json::to_string(text).expect("any text is a JSON string");
    }
}
