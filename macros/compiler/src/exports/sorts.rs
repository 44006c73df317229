//! One sort as Rust sees it: a type that the module exports, or one of the user's own.

use super::bulk::{Bulk, WORD};
use super::{Exporter, attributes};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::MAX_SORT_WIDTH;
use crate::module::{FieldItem, Member, RustPath, SortForm, SortItem, VariantItem};
use crate::resolved::{Constructor, Sort};
use crate::say;
use crate::syntax::OTHER_VARIANTS;
use consfree_ir::{SortId, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashSet;

impl Exporter<'_> {
    pub(super) fn sort(&mut self, id: SortId, is_recursive: &dyn Fn(SortId) -> bool) -> SortItem {
        let sort = &self.program.sorts[id];
        let mut item = SortItem {
            ident: None,
            docs: attributes(self.sources, &sort.docs),
            path: sort.path.map(|path| RustPath {
                borrowed: self.sources.rust_path(path, "_"),
                owned: self.sources.rust_path(path, "static"),
                bare: self.sources.bare_path(path),
            }),
            form: self.form(sort),
            variants: Vec::new(),
        };
        let is_taken = sort.path.is_none() && self.is_for_inputs(&sort.name);
        if is_taken {
            let headline = say::sort_named_as_inputs(&sort.name);
            let error = Error::new(Kind::Name, sort.name.span, headline);
            self.errors.push(error.note(say::structs_for_inputs()));
        }
        let is_hidden = is_taken || self.sources.is_generated(sort.name.span);
        let Some(ident) = (!is_hidden).then(|| self.name("a sort", &sort.name)).flatten() else {
            return item;
        };
        let (mut whole, mut names) = (WORD, HashSet::new());
        for constructor in sort.constructors.iter().map(|&id| &self.program.constructors[id]) {
            let (variant, bulk) = self.variant(constructor, is_recursive);
            whole = whole.or(bulk);
            item.variants.extend(variant.filter(|_| names.insert(&constructor.name.text)));
        }
        if item.variants.is_empty() && item.form != SortForm::Extern {
            // Every constructor has an error. The emitter expects a sort to have values.
            item.form = SortForm::Enum;
            item.variants.push(VariantItem {
                ident: item.path.is_none().then(|| Ident::new("__consfree", ident.span())),
                docs: quote!(#[doc(hidden)]),
                span: ident.span(),
                fields: Vec::new(),
                has_names: false,
                positions: 0,
                has_rest: false,
            });
        }
        // rustc has taken the user's own type already, whatever is in it.
        self.bulks[id] = Some(if sort.path.is_some() { WORD } else { whole });
        SortItem { ident: Some(ident), ..item }
    }

    fn form(&self, sort: &Sort) -> SortForm {
        match sort.constructors[..] {
            _ if matches!(self.program.types[sort.ty], Type::Extern(_)) => SortForm::Extern,
            [only] => {
                let Constructor { name, form, .. } = &self.program.constructors[only];
                let may_be_struct = match sort.path {
                    Some(_) => form.rust_name.is_none(),
                    None => form.labels.is_some(),
                };
                let is_struct = may_be_struct && name.text == sort.name.text;
                if is_struct { SortForm::Struct } else { SortForm::Enum }
            }
            _ => SortForm::Enum,
        }
    }

    /// The variant for `constructor`, unless Rust allows none of its names, and its bulk.
    fn variant(
        &mut self,
        constructor: &Constructor,
        is_recursive: &dyn Fn(SortId) -> bool,
    ) -> (Option<VariantItem>, Bulk) {
        let Constructor { name, docs, form, .. } = constructor;
        let (fields, bulk) = self.fields(constructor, is_recursive);
        let ident = match &*name.text {
            OTHER_VARIANTS => Some(None),
            _ => self.name("a constructor", form.rust_name.as_ref().unwrap_or(name)).map(Some),
        };
        let variant = ident.zip(fields).map(|(ident, fields)| VariantItem {
            ident,
            docs: attributes(self.sources, docs),
            span: self.sources.rust_span(name.span.first),
            positions: fields.len() + form.blanks.len(),
            fields,
            has_names: form.labels.is_some(),
            has_rest: form.has_rest || form.labels.iter().flatten().any(|it| it.is_method),
        });
        (variant, bulk)
    }

    fn fields(
        &mut self,
        constructor: &Constructor,
        is_recursive: &dyn Fn(SortId) -> bool,
    ) -> (Option<Vec<FieldItem>>, Bulk) {
        let Constructor { name, fields, form, .. } = constructor;
        let positions = (0..).filter(|position| !form.blanks.contains(position));
        let (mut items, mut bulks) = (Vec::new(), Vec::new());
        for ((index, &field), position) in fields.iter().enumerate().zip(positions) {
            let (ty, bulk) = self.admit(field, "a field", is_recursive).unzip();
            bulks.extend(bulk);
            let (member, docs) = match form.labels.as_ref().map(|labels| &labels[index]) {
                Some(label) => {
                    let member = if label.is_method { Member::Method } else { Member::Name };
                    let is_first = form.position(&label.name.text) == Some(index);
                    let ident = self.name("a field", &label.name).filter(|_| is_first);
                    (ident.map(member), attributes(self.sources, &label.docs))
                }
                None => (Some(Member::Position(position)), TokenStream::new()),
            };
            let span = self.sources.unlinted_span(field.span.first);
            items.push(member.map(|member| FieldItem { member, docs, ty, span }));
        }
        let bulk = Bulk::holding(bulks.into_iter());
        let mut items: Option<Vec<FieldItem>> = items.into_iter().collect();
        if bulk.width <= MAX_SORT_WIDTH {
            return (items, bulk);
        }
        let (headline, note) = (say::constructor_too_wide(), say::fields_held_in_place());
        self.errors.push(Error::limit(name.span, headline, MAX_SORT_WIDTH).note(note));
        items.iter_mut().flatten().for_each(|item| item.ty = None);
        (items, WORD)
    }
}
