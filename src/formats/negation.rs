//! Negated classes of a practical pattern.
//!
//! regex-syntax keeps U+D7FF and U+E000, which are neighbours, in two ranges. When it negates a
//! class that has both, it puts both in the result. Its subtraction is right, so a negation that
//! may meet them is rewritten as one.

use regex_syntax::ast::{
    Ast, ClassBracketed, ClassSet, ClassSetBinaryOp, ClassSetBinaryOpKind, ClassSetItem,
    ClassSetRange, ClassUnicode, Literal, LiteralKind, Span,
};

use crate::stack::deep;

pub(super) fn is_negated(class: &Ast) -> bool {
    match class {
        Ast::ClassPerl(class) => class.negated,
        Ast::ClassUnicode(class) => class.is_negated(),
        Ast::ClassBracketed(class) => class.negated || has_negation(&class.kind),
        _ => false,
    }
}

fn has_negation(set: &ClassSet) -> bool {
    fn in_item(item: &ClassSetItem) -> bool {
        match item {
            ClassSetItem::Ascii(class) => class.negated,
            ClassSetItem::Perl(class) => class.negated,
            ClassSetItem::Unicode(class) => class.is_negated(),
            ClassSetItem::Bracketed(class) => class.negated || has_negation(&class.kind),
            ClassSetItem::Union(union) => union.items.iter().any(in_item),
            _ => false,
        }
    }
    deep(|| match set {
        ClassSet::Item(item) => in_item(item),
        // An intersection or a difference lies within what its left side lists.
        ClassSet::BinaryOp(operation) => has_negation(&operation.lhs),
    })
}

pub(super) fn mend(class: &mut Ast) {
    match class {
        Ast::ClassUnicode(named) if named.is_negated() => {
            *class = Ast::class_bracketed(all_but_named(named));
        }
        Ast::ClassBracketed(bracketed) => _ = mend_bracketed(bracketed),
        _ => {}
    }
}

/// Each of these returns whether the class may have a range that ends at the gap.
fn mend_bracketed(class: &mut ClassBracketed) -> bool {
    let meets_gap = mend_set(&mut class.kind);
    if meets_gap && class.negated {
        let listed =
            std::mem::replace(&mut class.kind, ClassSet::Item(ClassSetItem::Empty(class.span)));
        *class = all_but(listed, class.span);
    }
    meets_gap
}

fn mend_set(set: &mut ClassSet) -> bool {
    deep(|| match set {
        ClassSet::Item(item) => mend_item(item),
        ClassSet::BinaryOp(operation) => {
            mend_set(&mut operation.lhs) | mend_set(&mut operation.rhs)
        }
    })
}

fn mend_item(item: &mut ClassSetItem) -> bool {
    let is_near = |literal: &Literal| ('\u{d7fe}'..='\u{e001}').contains(&literal.c);
    match item {
        ClassSetItem::Literal(literal) => is_near(literal),
        ClassSetItem::Range(range) => is_near(&range.start) || is_near(&range.end),
        ClassSetItem::Unicode(named) => {
            if named.is_negated() {
                *item = ClassSetItem::Bracketed(Box::new(all_but_named(named)));
            }
            true
        }
        ClassSetItem::Bracketed(class) => mend_bracketed(class),
        ClassSetItem::Union(union) => {
            union.items.iter_mut().map(mend_item).filter(|&meets_gap| meets_gap).count() > 0
        }
        _ => false,
    }
}

fn all_but_named(negated: &ClassUnicode) -> ClassBracketed {
    let plain = ClassUnicode { negated: !negated.negated, ..negated.clone() };
    all_but(ClassSet::Item(ClassSetItem::Unicode(plain)), negated.span)
}

fn all_but(listed: ClassSet, span: Span) -> ClassBracketed {
    let [start, end] = ['\0', char::MAX].map(|c| Literal { span, kind: LiteralKind::Verbatim, c });
    let all = ClassSet::Item(ClassSetItem::Range(ClassSetRange { span, start, end }));
    let kind = ClassSetBinaryOpKind::Difference;
    let difference = ClassSetBinaryOp { span, kind, lhs: all.into(), rhs: listed.into() };
    ClassBracketed { span, negated: false, kind: ClassSet::BinaryOp(difference) }
}
