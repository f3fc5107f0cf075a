//! Questions about nodes that need no context.

use swc_core::ecma::ast::*;

/// Matches parentheses and type assertions, which do nothing at run time.
macro_rules! wrapper {
    ($kind:ident, $inner:ident) => {
        $kind::Paren(ParenExpr { expr: $inner, .. })
            | $kind::TsAs(TsAsExpr { expr: $inner, .. })
            | $kind::TsInstantiation(TsInstantiation { expr: $inner, .. })
            | $kind::TsNonNull(TsNonNullExpr { expr: $inner, .. })
            | $kind::TsSatisfies(TsSatisfiesExpr { expr: $inner, .. })
            | $kind::TsTypeAssertion(TsTypeAssertion { expr: $inner, .. })
    };
}

pub fn unwrap(mut node: &Expr) -> &Expr {
    while let wrapper!(Expr, inner) | Expr::TsConstAssertion(TsConstAssertion { expr: inner, .. }) =
        node
    {
        node = inner;
    }
    node
}

pub fn unwrap_mut(node: &mut Expr) -> &mut Expr {
    match node {
        wrapper!(Expr, inner) | Expr::TsConstAssertion(TsConstAssertion { expr: inner, .. }) => {
            unwrap_mut(inner)
        }
        _ => node,
    }
}

/// The variable that an assignment writes to, if it writes to one.
pub fn assigned_variable(target: &AssignTarget) -> Option<&Ident> {
    match target.as_simple()? {
        SimpleAssignTarget::Ident(binding) => Some(&binding.id),
        wrapper!(SimpleAssignTarget, inner) => unwrap(inner).as_ident(),
        _ => None,
    }
}

/// The member that an assignment writes to, if it writes to one.
pub fn assigned_member(target: &AssignTarget) -> Option<&MemberExpr> {
    match target.as_simple()? {
        wrapper!(SimpleAssignTarget, inner) => unwrap(inner).as_member(),
        other => other.as_member(),
    }
}

/// The variable that a pattern is, if it is just one.
pub fn pattern_variable(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(binding) => Some(&binding.id),
        Pat::Expr(target) => unwrap(target).as_ident(),
        _ => None,
    }
}

/// `a.b` or `a[b]`, in an optional chain or not.
pub fn as_member(node: &Expr) -> Option<&MemberExpr> {
    match node {
        Expr::OptChain(link) => link.base.as_member(),
        _ => node.as_member(),
    }
}

pub fn as_member_mut(node: &mut Expr) -> Option<&mut MemberExpr> {
    match node {
        Expr::OptChain(link) => link.base.as_mut_member(),
        _ => node.as_mut_member(),
    }
}

pub fn is_named(node: &Expr, name: &str) -> bool {
    unwrap(node).as_ident().is_some_and(|ident| ident.sym == name)
}

/// The `b` of `a.b`.
pub fn property_name(node: &Expr) -> Option<&str> {
    as_member(node)?.prop.as_ident().map(|name| &*name.sym)
}

/// The `f` of `f(x)` and of `a.f(x)`.
pub fn callee_name(wrapped: &Expr) -> Option<&str> {
    let callee = unwrap(wrapped);
    callee.as_ident().map(|name| &*name.sym).or(property_name(callee))
}

/// What `f(x)` calls, in an optional chain or not.
pub fn callee_of(node: &Expr) -> Option<&Expr> {
    match node {
        Expr::OptChain(link) => link.base.as_call().map(|call| &*call.callee),
        _ => node.as_call()?.callee.as_expr().map(|callee| &**callee),
    }
}

/// The `a` of `a.b().c`.
pub fn root_of(wrapped: &Expr) -> &Expr {
    let mut node = unwrap(wrapped);
    while let Some(inner) = as_member(node).map(|member| &*member.obj).or(callee_of(node)) {
        node = unwrap(inner);
    }
    node
}

/// The name of a property or class member, unless it is computed or a number.
pub fn key_name(key: &PropName) -> Option<&str> {
    match key {
        PropName::Ident(name) => Some(&name.sym),
        _ => key.as_str()?.value.as_str(),
    }
}

/// The same for an entry of an object literal, which may also be a spread.
pub fn entry_name(entry: &PropOrSpread) -> Option<&str> {
    match &**entry.as_prop()? {
        Prop::Shorthand(name) => Some(&name.sym),
        Prop::KeyValue(KeyValueProp { key, .. })
        | Prop::Getter(GetterProp { key, .. })
        | Prop::Setter(SetterProp { key, .. })
        | Prop::Method(MethodProp { key, .. }) => key_name(key),
        _ => None,
    }
}

/// Whether `value` is a function or class, which is named after what it is assigned to.
pub fn takes_name(value: &Expr) -> bool {
    matches!(unwrap(value), Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_))
}

/// The key of `a[key]`.
pub fn computed_key(member: &MemberExpr) -> Option<&Expr> {
    member.prop.as_computed().map(|key| &*key.expr)
}

/// An entry of a body: a module's and a namespace's differ from the others.
pub trait Item: From<Stmt> + swc_core::common::Spanned {
    fn statement(&self) -> Option<&Stmt>;
    fn module_declaration(&self) -> Option<&ModuleDecl>;

    /// What it declares, exported or not.
    fn declaration(&self) -> Option<&Decl> {
        match self.module_declaration() {
            Some(exported) => exported.as_export_decl().map(|export| &export.decl),
            None => self.statement()?.as_decl(),
        }
    }
}

impl Item for Stmt {
    fn statement(&self) -> Option<&Stmt> {
        Some(self)
    }

    fn module_declaration(&self) -> Option<&ModuleDecl> {
        None
    }
}

impl Item for ModuleItem {
    fn statement(&self) -> Option<&Stmt> {
        self.as_stmt()
    }

    fn module_declaration(&self) -> Option<&ModuleDecl> {
        self.as_module_decl()
    }
}

pub fn directives(body: &[impl Item]) -> impl Iterator<Item = &Str> {
    body.iter().map_while(|item| item.statement()?.as_expr()?.expr.as_lit()?.as_str())
}

pub fn has_directive(body: &[impl Item], wanted: &str) -> bool {
    // With an escape in it, it is no directive.
    let is_plain = |raw: &swc_core::atoms::Atom| !raw.contains('\\');
    directives(body).any(|text| text.value == *wanted && text.raw.as_ref().is_none_or(is_plain))
}

/// The variables that a pattern binds.
pub fn bound_names(pattern: &Pat) -> Vec<&Ident> {
    match pattern {
        Pat::Ident(binding) => vec![&binding.id],
        Pat::Array(array) => array.elems.iter().flatten().flat_map(bound_names).collect(),
        Pat::Assign(AssignPat { left: inner, .. }) | Pat::Rest(RestPat { arg: inner, .. }) => {
            bound_names(inner)
        }
        Pat::Object(object) => object
            .props
            .iter()
            .flat_map(|property| match property {
                ObjectPatProp::Assign(shorthand) => vec![&shorthand.key.id],
                _ => property_target(property).map(bound_names).unwrap_or_default(),
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// The pattern after a property's colon or dots.
pub fn property_target(property: &ObjectPatProp) -> Option<&Pat> {
    match property {
        ObjectPatProp::KeyValue(KeyValuePatProp { value: inner, .. })
        | ObjectPatProp::Rest(RestPat { arg: inner, .. }) => Some(inner),
        _ => None,
    }
}

pub fn declarator_names(declarators: &[VarDeclarator]) -> Vec<&Ident> {
    declarators.iter().flat_map(|each| bound_names(&each.name)).collect()
}

/// The variables that a statement declares.
pub fn declared_names(item: &impl Item) -> Vec<&Ident> {
    match (item.declaration(), item.module_declaration(), item.statement()) {
        (Some(Decl::Var(node)), ..) if !node.declare => declarator_names(&node.decls),
        (Some(Decl::Using(node)), ..) => declarator_names(&node.decls),
        (Some(Decl::Class(node)), ..) if !node.declare => vec![&node.ident],
        (Some(Decl::Fn(node)), ..) if node.function.body.is_some() => vec![&node.ident],
        (Some(Decl::TsEnum(node)), ..) if !node.declare => vec![&node.id],
        (Some(Decl::TsModule(node)), ..) if !node.declare => {
            node.id.as_ident().into_iter().collect()
        }
        (_, Some(ModuleDecl::Import(node)), _) => {
            node.specifiers.iter().map(ImportSpecifier::local).collect()
        }
        (_, Some(ModuleDecl::TsImportEquals(node)), _) => vec![&node.id],
        (_, Some(ModuleDecl::ExportDefaultDecl(node)), _) => match &node.decl {
            DefaultDecl::Class(ClassExpr { ident, .. }) | DefaultDecl::Fn(FnExpr { ident, .. }) => {
                ident.iter().collect()
            }
            _ => Vec::new(),
        },
        (.., Some(Stmt::Labeled(node))) if matches!(*node.body, Stmt::Decl(Decl::Fn(_))) => {
            declared_names(&*node.body)
        }
        _ => Vec::new(),
    }
}

/// What the head of a `for...in` or `for...of` declares, if it declares.
pub fn head_declarators(head: &ForHead) -> &[VarDeclarator] {
    match head {
        ForHead::VarDecl(node) => &node.decls,
        ForHead::UsingDecl(node) => &node.decls,
        _ => &[],
    }
}

/// The pattern that gets each of a loop's values.
pub fn head_target(head: &ForHead) -> Option<&Pat> {
    head.as_pat()
        .map(|pattern| &**pattern)
        .or(head_declarators(head).first().map(|each| &each.name))
}
