//! Sorts, aliases, and the types that declarations spell out.

use super::{COUNTER_TYPES, Resolver, plain_names};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Alias, Constructor, Sort, WrittenType};
use crate::say::{self, Text};
use crate::syntax::{self, Definition, DefinitionKind, Name, OTHER_VARIANTS, TypeKind, Variant};
use crate::tokens::Span;
use crate::type_table::too_large;
use crate::wording::did_you_mean;
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{IdVec, IntType, SortId, Type, TypeId, ids};
use std::collections::HashMap;

ids! {
    struct AliasId;
}

impl Resolver<'_> {
    /// Fills the tables of types and constructors.
    pub(super) fn declare_types(&mut self) {
        let (mut first_spans, mut sorts, mut aliases) =
            (HashMap::new(), Vec::new(), IdVec::default());
        for definition in &self.module.definitions {
            let name = &definition.name;
            use DefinitionKind::{Alias, Data, ExternType};
            if !matches!(definition.kind, Data(..) | ExternType(_) | Alias(_)) {
                continue;
            }
            let first = *first_spans.entry(&name.text).or_insert(name.span);
            let is_new = self.check_type_name(name, first);
            match &definition.kind {
                Data(variants, path) => {
                    let sort = is_new.then(|| self.declare_sort(definition, Type::Sort, *path));
                    sorts.push((sort, variants));
                }
                &ExternType(path) if is_new => {
                    self.check_sees_rust(name);
                    self.declare_sort(definition, Type::Extern, Some(path));
                }
                Alias(ty) if is_new => _ = aliases.push((definition, ty)),
                _ => {}
            }
        }
        self.define_aliases(&aliases);
        for (sort, variants) in sorts {
            variants.iter().for_each(|variant| self.declare_constructor(sort, variant));
        }
    }

    /// The type that `ty` spells, unless it has an error.
    pub(super) fn written_type(&mut self, ty: &syntax::Type) -> WrittenType {
        WrittenType { ty: self.ty(ty), span: ty.span }
    }

    pub(super) fn check_type_name(&mut self, name: &Name, first: Span) -> bool {
        if built_in(&name.text).is_some() && !may_be_hidden(&name.text) {
            let headline = say::built_in_declared(name);
            self.errors.push(Error::new(Kind::Name, name.span, headline));
        } else if first != name.span {
            self.errors.push(Error::twice(self.sources, "type", name, first));
        } else {
            return true;
        }
        false
    }

    fn declare_sort(
        &mut self,
        definition: &Definition,
        ty: fn(SortId) -> Type,
        path: Option<Span>,
    ) -> SortId {
        let Definition { name, docs, .. } = definition;
        let ty = self.program.types.leaf(ty(self.program.sorts.next_id()));
        self.type_names.insert(name.text.clone(), Some(ty));
        let sort =
            Sort { name: name.clone(), docs: docs.clone(), ty, constructors: Vec::new(), path };
        self.program.sorts.push(sort)
    }

    /// Defines each alias after those that it mentions.
    fn define_aliases(&mut self, aliases: &IdVec<AliasId, (&Definition, &syntax::Type)>) {
        let ids: HashMap<_, _> =
            aliases.enumerate().map(|(id, alias)| (&*alias.0.name.text, id)).collect();
        let mentioned = |ty| names_in(ty).filter_map(|name| ids.get(name).copied()).collect();
        let graph: Graph<AliasId> = aliases.iter().map(|&(_, ty)| mentioned(ty)).collect();
        let components = Components::of(&graph);
        for group in &components.groups {
            let (Definition { name, .. }, written) = aliases[group[0]];
            let ty = if components.on_cycle(&graph, group[0]) {
                let headline = say::alias_cycle(name);
                let error = Error::new(Kind::Type, name.span, headline);
                self.errors.push(error.help(say::recursive_type_is_sort()));
                None
            } else {
                self.ty(written)
            };
            for Definition { name, docs, .. } in group.iter().map(|&id| aliases[id].0) {
                self.type_names.insert(name.text.clone(), ty);
                self.program.aliases.push(Alias { name: name.clone(), docs: docs.clone(), ty });
            }
        }
        self.program.aliases.sort_by_key(|alias| alias.name.span);
    }

    fn declare_constructor(&mut self, sort: Option<SortId>, variant: &Variant) {
        let Variant { name, docs, fields, form, is_guess } = variant;
        let fields = Vec::from_iter(fields.iter().map(|it| self.data_type(it, "a constructor")));
        self.check_methods(form, &fields);
        let is_guess = *is_guess || !self.has_distinct_labels(form);
        let earlier = self.constructors.insert(name.text.clone(), None);
        // Each sort may have its own `..`, which no pattern can name.
        let earlier = earlier.filter(|_| &*name.text != OTHER_VARIANTS);
        let Some(sort) = sort else { return };
        if let Some(Some(earlier)) = earlier
            && !is_guess
        {
            let first = self.program.constructors[earlier].name.span;
            let note = say::one_namespace_of_constructors();
            self.errors.push(Error::twice(self.sources, "constructor", name, first).note(note));
        }
        let constructor = Constructor {
            name: name.clone(),
            docs: docs.clone(),
            sort,
            fields,
            form: form.clone(),
        };
        let id = self.program.constructors.push(constructor);
        self.program.sorts[sort].constructors.push(id);
        self.constructors.insert(name.text.clone(), (earlier.is_none() && !is_guess).then_some(id));
    }

    /// The type that `ty` spells, which `holder` is to hold.
    pub(super) fn data_type(&mut self, ty: &syntax::Type, holder: &str) -> WrittenType {
        let written = self.written_type(ty);
        if written.ty.is_none_or(|ty| self.program.types.order(ty) == 0) {
            return written;
        }
        self.refuse_function_in(holder, ty.span);
        WrittenType { ty: None, ..written }
    }

    pub(super) fn refuse_function_in(&mut self, holder: &str, span: Span) {
        let headline = say::holds_function(holder, self.sources.quote(span));
        let advice = say::where_functions_stand();
        self.errors.push(Error::new(Kind::Type, span, headline).help(advice));
    }

    fn ty(&mut self, ty: &syntax::Type) -> Option<TypeId> {
        let mut all = |parts: &[syntax::Type]| -> Option<Vec<TypeId>> {
            let parts: Vec<_> = parts.iter().map(|part| self.ty(part)).collect();
            parts.into_iter().collect()
        };
        let interned = match &ty.kind {
            TypeKind::Name(name) => return self.named_type(name),
            TypeKind::Unread => return None,
            TypeKind::Tuple(parts) => {
                let parts = all(parts)?;
                self.program.types.intern(Type::Tuple(parts))
            }
            TypeKind::Arrows(parts) => {
                let mut parts = all(parts)?;
                let result = parts.pop()?;
                let types = &mut self.program.types;
                parts.into_iter().try_rfold(result, |to, from| types.intern(Type::Arrow(from, to)))
            }
            TypeKind::List(item) => {
                let item = self.data_type(item, "a list").ty?;
                self.program.types.intern(Type::List(item))
            }
        };
        if interned.is_none() {
            self.errors.push(too_large(ty.span));
        }
        interned
    }

    fn named_type(&mut self, name: &Name) -> Option<TypeId> {
        if let Some(ty) = built_in(&name.text).filter(|_| !self.declares_type(&name.text)) {
            return Some(self.program.types.leaf(ty));
        }
        if !self.is_accessible(name, &COUNTER_TYPES) {
            return None;
        }
        let found = self.type_names.get(&name.text).copied();
        if found.is_none() && self.is_worth_an_error(name) {
            let error = Error::new(Kind::Name, name.span, say::unknown_type(name));
            self.errors.push(self.advice_for_type(&name.text).into_iter().fold(error, Error::help));
        }
        found.flatten()
    }

    /// Whether the program has a type of its own in place of the built-in one called `name`.
    fn declares_type(&self, name: &str) -> bool {
        may_be_hidden(name) && self.type_names.contains_key(name)
    }

    fn advice_for_type(&self, name: &str) -> Vec<Text> {
        let built_ins = IntType::ALL.map(IntType::name).into_iter().chain(["bool", "char"]);
        let declared = self.module.definitions.iter().filter(|definition| {
            matches!(definition.kind, DefinitionKind::Alias(_))
                && !definition.name.text.contains('.')
        });
        let declared = declared.map(|alias| &*alias.name.text).chain(plain_names(&self.type_names));
        let near = did_you_mean(name, declared.chain(built_ins));
        let advice = match name {
            "String" | "str" => say::text_is_list(),
            "u128" | "i128" => say::instead_of_wide_integer(name),
            "f32" | "f64" => say::instead_of_float(),
            "Int" | "Nat" | "Integer" => say::number_types(),
            _ if name.len() == 1 && self.program.sorts.is_empty() => say::list_the_parameters(name),
            _ if near.is_some() => return Vec::from_iter(near),
            _ if !self.sources.is_macro_input() => say::declare_the_sort(name),
            _ => {
                let path = format!("super::{name}");
                let (inside, whole) =
                    (say::read_the_type(name, &path), say::form_of_extern_type(name, &path));
                return vec![say::declare_the_sort(name), inside, whole];
            }
        };
        vec![advice]
    }
}

fn may_be_hidden(name: &str) -> bool {
    matches!(name, "int" | "nat")
}

fn built_in(name: &str) -> Option<Type> {
    match name {
        "bool" => Some(Type::Bool),
        "char" => Some(Type::Char),
        _ => IntType::ALL.into_iter().find(|int| int.name() == name).map(Type::Int),
    }
}

pub(super) fn names_in(ty: &syntax::Type) -> impl Iterator<Item = &str> {
    let mut pending = vec![ty];
    std::iter::from_fn(move || {
        loop {
            match &pending.pop()?.kind {
                TypeKind::Name(name) => return Some(&*name.text),
                TypeKind::List(item) => pending.push(item),
                TypeKind::Tuple(parts) | TypeKind::Arrows(parts) => pending.extend(parts),
                TypeKind::Unread => {}
            }
        }
    })
}
