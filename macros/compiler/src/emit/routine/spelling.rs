//! How the Rust of a procedure spells registers, operands, conditions and labels.

use consfree_ir::{Comparison, IntType, TypeId};
use consfree_plan::{Asks, Condition, Integer, Label, Operand, Proc, Reg, Resume};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// Those of `arguments` that are the key of `callee` in its memo.
pub(super) fn key_of(callee: &Proc, arguments: &[Operand]) -> TokenStream {
    words(&Vec::from_iter(callee.key.iter().map(|reg| arguments[reg.0 as usize])))
}

pub(super) fn which_ask(asks: Asks) -> TokenStream {
    match asks {
        Asks::Always => quote!(Asks::Always),
        Asks::Sampled => quote!(Asks::Sampled),
    }
}

pub(super) fn condition(Condition { comparison, left, right }: &Condition) -> TokenStream {
    let operator: TokenStream = comparison.symbol().parse().expect("it is an operator of Rust too");
    let pairs = left.iter().zip(right).map(|(&a, &b)| (word(a), word(b)));
    let each: Vec<_> = pairs.map(|(a, b)| quote!(#a #operator #b)).collect();
    match (comparison, &each[..]) {
        (_, [only]) => only.clone(),
        (Comparison::Equal, _) => quote!(true #(&& #each)*),
        (Comparison::NotEqual, _) => quote!(false #(|| #each)*),
        (_, [_, _]) => {
            let [left, right] = [left, right]
                .map(|it| (word(it[0]), word(it[1])))
                .map(|(high, low)| quote!((((#high as u64) << 32) | #low as u64)));
            quote!(#left #operator #right)
        }
        _ => {
            let (left, right) = (words(left), words(right));
            quote!((#left) #operator (#right))
        }
    }
}

/// The value of an integer, as an `i128`.
pub(super) fn integer(Integer { ty, words: own }: &Integer) -> TokenStream {
    let (encoding, own) = (encoding(*ty), words(own));
    quote!(#encoding.decode(&[#own]))
}

pub(super) fn encoding(ty: IntType) -> TokenStream {
    let ty = variant(ty);
    quote!(const { Encoding::of(IntType::#ty) })
}

/// The name of a variant that has no fields.
pub(super) fn variant(value: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub(super) fn word(operand: Operand) -> TokenStream {
    match operand {
        Operand::Reg(reg) => quote::ToTokens::into_token_stream(register(reg)),
        Operand::Word(word) => quote!(#word),
    }
}

/// The operands, each with a comma after it.
pub(super) fn words(operands: &[Operand]) -> TokenStream {
    let words = operands.iter().copied().map(word);
    quote!(#(#words,)*)
}

pub(super) fn registers(registers: &[Reg]) -> TokenStream {
    words(&Vec::from_iter(registers.iter().copied().map(Operand::Reg)))
}

pub(super) fn register(reg: Reg) -> Ident {
    format_ident!("r{}", reg.0)
}

/// Variables for words, which are written before they are read.
pub(super) fn declare(names: &[Ident]) -> TokenStream {
    let zeros = names.iter().map(|_| quote!(0_u32));
    if names.is_empty() { quote!() } else { quote!(let (#(mut #names,)*) = (#(#zeros,)*);) }
}

pub(super) fn arena(ty: TypeId) -> Ident {
    format_ident!("rows{}", ty.0)
}

pub(super) fn jump(target: Label) -> TokenStream {
    let label = label(target);
    quote!(break #label;)
}

pub(super) fn label(label: Label) -> TokenStream {
    block_name(&format_ident!("l{}", label.0))
}

/// The block at whose end the op with this `resume` goes on.
pub(super) fn after(resume: &Resume) -> TokenStream {
    block_name(&format_ident!("p{}", resume.point.0))
}

pub(super) fn block_name(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}
