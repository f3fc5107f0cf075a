//! All that differs between the syntax trees of the two plugin ABIs: what holds a function's
//! statements, and whether an object's getter or setter is a `Function`.

pub use version::*;

/// A syntax tree as it crosses between host and plugin, in CBOR.
pub type Tree = swc_core::common::plugin::serialized::PluginSerializedBytes;

#[cfg(not(feature = "abi-1-15"))]
mod version {
    use swc_core::ecma::ast::*;

    pub use swc_core::ecma::ast::ArrowFunctionBody::FunctionBody as ArrowBlock;
    pub type Body = FunctionBody;
    pub type ArrowBody = ArrowFunctionBody;

    pub fn read_getter(getter: &GetterProp) -> Option<&Body> {
        getter.function.body.as_ref()
    }

    pub fn read_setter(setter: &SetterProp) -> (Vec<&Pat>, Option<&Body>) {
        let Function { params, body, .. } = &*setter.function;
        (params.iter().map(|param| &param.pat).collect(), body.as_ref())
    }

    pub fn change_getter(getter: &mut GetterProp, change: impl FnOnce(&mut Function)) {
        change(&mut getter.function);
    }

    pub fn change_setter(setter: &mut SetterProp, change: impl FnOnce(&mut Function)) {
        change(&mut setter.function);
    }
}

#[cfg(feature = "abi-1-15")]
mod version {
    use swc_core::common::util::take::Take;
    use swc_core::ecma::ast::*;

    pub use swc_core::ecma::ast::BlockStmtOrExpr::BlockStmt as ArrowBlock;
    pub type Body = BlockStmt;
    pub type ArrowBody = BlockStmtOrExpr;

    pub fn read_getter(getter: &GetterProp) -> Option<&Body> {
        getter.body.as_ref()
    }

    pub fn read_setter(setter: &SetterProp) -> (Vec<&Pat>, Option<&Body>) {
        (vec![&setter.param], setter.body.as_ref())
    }

    pub fn change_getter(getter: &mut GetterProp, change: impl FnOnce(&mut Function)) {
        let mut function = Function { body: getter.body.take(), ..Default::default() };
        change(&mut function);
        getter.body = function.body;
    }

    pub fn change_setter(setter: &mut SetterProp, change: impl FnOnce(&mut Function)) {
        let params = vec![Param::from(*setter.param.take())];
        let mut function = Function { params, body: setter.body.take(), ..Default::default() };
        change(&mut function);
        *setter.param = function.params.remove(0).pat;
        setter.body = function.body;
    }
}
