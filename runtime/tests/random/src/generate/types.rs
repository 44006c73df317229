//! The few types that one program uses, and data of those types.

use super::Style;
use crate::Rng;
use crate::ast::{Data, Tag, Type};

const INTEGERS: [Type; 7] = [
    Type::Int("u8", &[0, 1, 2, 255]),
    Type::Int("i8", &[-128, -1, 0, 127]),
    Type::Int("u16", &[0, 300, 65535]),
    Type::Int("i32", &[i32::MIN as i128, -7, 0, 7]),
    Type::Int("u32", &[0, 1 << 31, u32::MAX as i128]),
    Type::Int("i64", &[i64::MIN as i128, -1, 1, 1 << 32, i64::MAX as i128]),
    Type::Int("u64", &[0, 1 << 32, 1 << 63, u64::MAX as i128]),
];
const CHARACTERS: [char; 5] = ['\n', 'a', 'b', 'é', '😀'];

pub struct Palette {
    pub sorts: Vec<Vec<Vec<Type>>>,
    /// The list or tree that recursion walks down.
    pub walked: Type,
    /// Types of order 0. The likelier ones repeat.
    pub data: Vec<Type>,
    /// Types of a higher order.
    pub higher: Vec<Type>,
}

impl Palette {
    pub fn draw(rng: &mut Rng, style: Style) -> Self {
        let (sorts, walked, higher) = (Vec::new(), Type::Bool, Vec::new());
        let mut palette = Self { sorts, walked, data: vec![Type::Bool], higher };
        let item = if style.is_tiny { Type::Bool } else { palette.item(rng, 2) };
        palette.walked = match rng.chance(80) {
            true => Type::List(item.clone().into()),
            false => palette.tree(rng, item.clone()),
        };
        palette.data.extend([item, palette.walked.clone()]);
        if !style.is_tiny {
            palette.data.push(palette.walked.clone());
            let count = rng.weighted(&[(1, 0), (1, 1), (12, 2), (4, 3)]);
            let tuple = Type::Tuple((0..count).map(|_| rng.pick(&palette.data)).collect());
            let other = palette.item(rng, 1);
            palette.data.extend([tuple, other].into_iter().filter(|_| rng.chance(50)));
        }
        for order in 1..=style.order {
            palette.add_functions(rng, style, order);
        }
        palette
    }

    /// Some inputs: mostly relations, and those long enough to get an index.
    pub fn inputs(&self, rng: &mut Rng, style: Style) -> Vec<(Type, Data)> {
        let input = |rng: &mut Rng| {
            let item = rng.pick(&self.data);
            if style.is_tiny || rng.chance(25) {
                let value = self.datum(rng, &item, 2);
                return (item, value);
            }
            let pair = Type::Tuple(vec![item.clone(), rng.pick(&self.data)]);
            let item = if rng.chance(70) { pair } else { item };
            let items = (0..rng.pick(&[0, 4, 14, 20, 40])).map(|_| self.datum(rng, &item, 2));
            (Type::list(&item), Data::list(items.collect()))
        };
        (0..if style.relations > 0 { rng.below(3) } else { 0 }).map(|_| input(rng)).collect()
    }

    /// A type for an argument or a variable.
    pub fn any(&self, rng: &mut Rng) -> Type {
        let is_higher = !self.higher.is_empty() && rng.chance(55);
        rng.pick(if is_higher { &self.higher } else { &self.data })
    }

    /// A type of order 0, with a leaning to what the program's functions give.
    pub fn result(&self, rng: &mut Rng) -> Type {
        let ty = self.any(rng);
        let (_, result) = ty.split(usize::MAX);
        if result.is_data() { result.clone() } else { Type::Bool }
    }

    /// The constructors of the walked type.
    pub fn roots(&self) -> Vec<(Tag, Vec<Type>)> {
        self.constructors(&self.walked)
    }

    /// The constructors of `ty` with their fields, in order. The first is not recursive.
    pub fn constructors(&self, ty: &Type) -> Vec<(Tag, Vec<Type>)> {
        let leaf = |tag| (tag, Vec::new());
        match ty {
            Type::Bool => [false, true].map(Tag::Bool).map(leaf).into(),
            Type::Char => CHARACTERS.map(Tag::Char).map(leaf).into(),
            Type::Int(name, values) => values.iter().map(|&it| leaf(Tag::Int(it, name))).collect(),
            &Type::Sort(sort) => {
                let variants = self.sorts[sort].iter().cloned().enumerate();
                variants.map(|(variant, it)| (Tag::Constructor { sort, variant }, it)).collect()
            }
            Type::List(item) => vec![leaf(Tag::Nil), (Tag::Cons, vec![*item.clone(), ty.clone()])],
            Type::Tuple(parts) => vec![(Tag::Tuple, parts.clone())],
            Type::Arrow(..) | Type::Parameter(_) => Vec::new(),
        }
    }

    /// A value whose lists have at most `size` items, and whose trees are about as large.
    pub fn datum(&self, rng: &mut Rng, ty: &Type, size: usize) -> Data {
        if let Type::List(item) = ty {
            let length = rng.within(0..=size).max(rng.within(0..=size));
            return self.list(rng, item, length, size / 2);
        }
        let mut constructors = self.constructors(ty);
        if *ty == self.walked {
            let is_leaf = size == 0 || rng.chance(15);
            constructors =
                constructors.drain(if is_leaf { 0..1 } else { 1..constructors.len() }).collect();
        }
        let (tag, fields) = rng.pick(&constructors);
        let smaller = if fields.len() > 2 { size / 2 } else { size.saturating_sub(1) };
        Data(tag, fields.iter().map(|field| self.datum(rng, field, smaller)).collect())
    }

    pub fn list(&self, rng: &mut Rng, item: &Type, length: usize, size: usize) -> Data {
        // A long list is mostly one item, or few walks would come near its end.
        let usual = self.datum(rng, item, size);
        let variety = if length < 10 { 100 } else { rng.pick(&[0, 3, 100]) };
        (0..length).fold(Data::leaf(Tag::Nil), |rest, _| {
            let item =
                if rng.chance(variety) { self.datum(rng, item, size) } else { usual.clone() };
            Data(Tag::Cons, [item, rest].into())
        })
    }

    fn item(&mut self, rng: &mut Rng, depth: usize) -> Type {
        match rng.below(if depth == 0 { 6 } else { 10 }) {
            0 | 1 => Type::Bool,
            2 => Type::Char,
            3 | 4 => rng.pick(&INTEGERS),
            5 => {
                let variants = vec![Vec::new(); rng.weighted(&[(1, 1), (3, 2), (6, 3)])];
                self.sort(variants)
            }
            6 | 7 => Type::Tuple(vec![self.item(rng, depth - 1), self.item(rng, 0)]),
            8 => Type::List(self.item(rng, depth - 1).into()),
            _ => {
                let fields = vec![self.item(rng, depth - 1), self.item(rng, 0)];
                self.sort(vec![Vec::new(), fields[..1].to_vec(), fields])
            }
        }
    }

    fn tree(&mut self, rng: &mut Rng, item: Type) -> Type {
        let own = Type::Sort(self.sorts.len());
        let nodes = [
            vec![own.clone()],
            vec![item.clone(), own.clone()],
            vec![own.clone(), item.clone(), own.clone()],
            vec![Type::Tuple(vec![own.clone(), item.clone()])],
            vec![Type::List(own.clone().into()), own],
        ];
        let mut variants = vec![rng.pick(&[Vec::new(), vec![item]]), rng.pick(&nodes)];
        variants.extend(rng.chance(30).then(|| rng.pick(&nodes)));
        self.sort(variants)
    }

    fn sort(&mut self, variants: Vec<Vec<Type>>) -> Type {
        self.sorts.push(variants);
        Type::Sort(self.sorts.len() - 1)
    }

    fn add_functions(&mut self, rng: &mut Rng, style: Style, order: usize) {
        let data = if style.is_tiny { &self.data[..2] } else { &self.data };
        let from = rng.pick(if order == 1 { data } else { &self.higher });
        let to = if order == 1 && rng.chance(40) { from.clone() } else { rng.pick(data) };
        let function = Type::function(std::slice::from_ref(&from), to);
        let variants = [
            Type::function(&[rng.pick(data)], function.clone()),
            Type::function(&[from.clone(), rng.pick(data)], rng.pick(data)),
            Type::function(std::slice::from_ref(&from), from.clone()),
            Type::Tuple(vec![function.clone(), rng.pick(data)]),
            Type::function(&[from], Type::Tuple(vec![rng.pick(data), function.clone()])),
        ];
        self.higher.extend([function.clone(), function]);
        if rng.chance(if style.is_tiny { 15 } else { 60 }) {
            self.higher.push(rng.pick(&variants));
        }
    }
}
