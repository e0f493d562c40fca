//! The `guard` and `taken` functions of `specs/c.luif`, which keep track of the names of types.

use luif::Scopes;

/// Which names are types at a point of a C program. The default has none.
///
/// ```
/// use luif_generated::{CDeclarations, c};
///
/// let declaration = "va_list arguments;";
/// assert!(c::parse(declaration, CDeclarations::default()).is_err());
/// assert!(c::parse(declaration, CDeclarations::default().with_type("va_list")).is_ok());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CDeclarations {
    /// Whether each name is a type. One that has never been is left out.
    is_type: Scopes<bool>,
    /// Whether the current declaration has `typedef`.
    is_typedef: bool,
    /// How many lists of parameters are open.
    depth: usize,
    /// The declarators that have had their names and not yet ended, the innermost last.
    open: Vec<OpenDeclarator>,
    /// The parameters of the last declarator that has ended, for a function's body to see.
    parameters: Option<Scopes<bool>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct OpenDeclarator {
    /// `None` if declaring it would change nothing.
    name: Option<Box<str>>,
    depth: usize,
    /// The scope of the first list of parameters after the name, which in `int (*f(int a))(int b)` is that of `a`.
    parameters: Option<Scopes<bool>>,
}

impl CDeclarations {
    /// The same, with a type that the compiler knows without a declaration, such as `__builtin_va_list`.
    #[must_use]
    pub fn with_type(mut self, name: &str) -> Self {
        self.is_type.declare(name, true);
        self
    }

    fn declares_types(&self) -> bool {
        self.is_typedef && self.depth == 0
    }

    fn end_declarator(&mut self, is_type: bool) {
        let Some(OpenDeclarator { name, parameters, .. }) = self.open.pop() else { return };
        if let Some(name) = name {
            self.is_type.declare(&name, is_type);
        }
        self.parameters = parameters;
    }
}

pub(crate) fn is_type(state: &CDeclarations, name: &str) -> bool {
    state.is_type.get(name) == Some(&true)
}

pub(crate) fn is_not_type(state: &CDeclarations, name: &str) -> bool {
    !is_type(state, name)
}

pub(crate) fn begin_typedef(state: &mut CDeclarations, _: &str) {
    state.is_typedef = true;
}

pub(crate) fn end_declaration(state: &mut CDeclarations, _: &str) {
    (state.is_typedef, state.parameters) = (false, None);
}

pub(crate) fn begin_declarator(state: &mut CDeclarations, name: &str) {
    let name = (state.declares_types() || is_type(state, name)).then(|| name.into());
    state.open.push(OpenDeclarator { name, depth: state.depth, parameters: None });
}

pub(crate) fn declare(state: &mut CDeclarations, _: &str) {
    state.end_declarator(state.declares_types());
}

pub(crate) fn declare_enumerator(state: &mut CDeclarations, _: &str) {
    state.end_declarator(false);
}

/// Members have a name space of their own.
pub(crate) fn end_member(state: &mut CDeclarations, _: &str) {
    state.open.pop();
}

pub(crate) fn enter(state: &mut CDeclarations, _: &str) {
    state.is_type.enter();
}

pub(crate) fn leave(state: &mut CDeclarations, _: &str) {
    state.is_type.leave();
}

pub(crate) fn enter_parameters(state: &mut CDeclarations, _: &str) {
    state.is_type.enter();
    state.depth += 1;
}

pub(crate) fn leave_parameters(state: &mut CDeclarations, _: &str) {
    state.depth = state.depth.saturating_sub(1);
    if let Some(declarator) = state.open.last_mut().filter(|declarator| declarator.depth == state.depth) {
        declarator.parameters.get_or_insert_with(|| state.is_type.clone());
    }
    state.is_type.leave();
}

/// The scope that comes back lacks the function's own name, which cannot have been a type.
pub(crate) fn enter_function(state: &mut CDeclarations, _: &str) {
    match state.parameters.take() {
        Some(parameters) => state.is_type = parameters,
        None => state.is_type.enter(),
    }
}
