//! Which names mean the module `re` or one of its members, and which hold one value for good.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::source::tree::{Node, Path, Tree, children};

pub(super) const SCOPES: &[&str] = &["function_definition", "lambda"];
/// The most bindings of one name that are looked through.
const MAX_BINDINGS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Import<'t> {
    Module,
    Member(&'t str),
}

/// A place that gives a name a value, other than an import.
struct Binding<'a> {
    scope: Range<usize>,
    /// What a class binds hides nothing from its methods.
    is_attribute: bool,
    /// Of a plain assignment.
    value: Option<Node<'a>>,
}

pub(super) struct Names<'a, 't> {
    pub tree: &'a Tree<'t>,
    imports: HashMap<&'t str, Import<'t>>,
    /// What is imported from elsewhere.
    foreign: HashSet<&'t str>,
    /// Whether there is a `from re import *`.
    imports_all: bool,
    /// Of the names that are imported.
    rebindings: HashMap<&'t str, Vec<Binding<'a>>>,
    /// Of all names, once a flag needs them.
    bindings: OnceCell<HashMap<&'t str, Vec<Binding<'a>>>>,
}

impl<'a, 't> Names<'a, 't> {
    pub fn new(tree: &'a Tree<'t>) -> Self {
        let (imports, foreign, rebindings, bindings) = Default::default();
        let mut names = Self { tree, imports, foreign, imports_all: false, rebindings, bindings };
        tree.words(
            |word| word == "import",
            |_, keyword| keyword.parent().into_iter().for_each(|path| names.import(path.node())),
        );
        // A fragment, or a file that is being typed, may lack its import.
        if !names.foreign.contains("re") {
            names.imports.entry("re").or_insert(Import::Module);
        }
        names.rebindings = bindings_of(tree, |word| names.imports_all || names.is_imported(word));
        names
    }

    fn import(&mut self, statement: Node<'_>) {
        let (tree, from) = (self.tree, self.tree.field(statement, "module_name"));
        let is_wildcard = |child: &Node<'_>| child.kind() == "wildcard_import";
        self.imports_all |= from == "re" && children(statement).iter().any(is_wildcard);
        for item in statement.children_by_field_name("name", &mut statement.walk()) {
            let (name, alias) = match item.kind() {
                "aliased_import" => (tree.field(item, "name"), tree.field(item, "alias")),
                _ => (tree.text_of(item), tree.text_of(item)),
            };
            match (from, name) {
                ("", "re") => _ = self.imports.insert(alias, Import::Module),
                ("re", _) => _ = self.imports.insert(alias, Import::Member(name)),
                (_, "re") => {}
                _ => _ = self.foreign.insert(alias),
            }
        }
    }

    pub fn is_imported(&self, name: &str) -> bool {
        self.imports.contains_key(name)
    }

    fn meaning(&self, node: Node<'_>) -> Option<Import<'t>> {
        let name = Some(self.tree.text_of(node)).filter(|_| node.kind() == "identifier")?;
        let import = self.imports.get(name).copied();
        let import = import.or(self.imports_all.then_some(Import::Member(name)))?;
        // A module that `re` stands in for takes its patterns. A function of the same name need not.
        if import != Import::Module && self.foreign.contains(name) {
            return None;
        }
        // At the top level, `re = None` only stands in for a late or a failed import.
        let hides = |binding: &Binding<'_>| {
            !binding.is_attribute
                && binding.scope.contains(&node.start_byte())
                && binding.value.is_none_or(|value| value.kind() != "none")
        };
        let bindings = self.rebindings.get(name).into_iter().flatten();
        (!bindings.take(MAX_BINDINGS).any(hides)).then_some(import)
    }

    /// The member of `re` that an expression names, as `r.sub` does after `import re as r`.
    pub fn member(&self, node: Node<'_>) -> Option<&'t str> {
        if node.kind() == "attribute" {
            let is_module = self.meaning(node.child_by_field_name("object")?)? == Import::Module;
            return is_module.then(|| self.tree.field(node, "attribute"));
        }
        let Import::Member(name) = self.meaning(node)? else { return None };
        Some(name)
    }

    /// The value of a name that the file binds only once, by an assignment.
    pub fn constant(&self, name: Node<'_>) -> Option<Node<'a>> {
        let bindings = self.bindings.get_or_init(|| bindings_of(self.tree, |_| true));
        let text = Some(self.tree.text_of(name)).filter(|text| !self.foreign.contains(text))?;
        let [only] = bindings.get(text)?.as_slice() else { return None };
        only.value.filter(|_| !only.is_attribute && only.scope.contains(&name.start_byte()))
    }
}

fn bindings_of<'a, 't>(
    tree: &'a Tree<'t>,
    is_wanted: impl Fn(&str) -> bool,
) -> HashMap<&'t str, Vec<Binding<'a>>> {
    let mut bindings = HashMap::<_, Vec<_>>::default();
    tree.words(is_wanted, |name, leaf| {
        if let Some(binding) = binding(leaf) {
            bindings.entry(name).or_default().push(binding);
        }
    });
    bindings
}

fn binding<'a>(leaf: Path<'_, 'a>) -> Option<Binding<'a>> {
    const TARGETS: [(&str, &str); 8] = [
        ("assignment", "left"),
        ("augmented_assignment", "left"),
        ("for_statement", "left"),
        ("for_in_clause", "left"),
        ("named_expression", "name"),
        ("default_parameter", "name"),
        ("typed_default_parameter", "name"),
        ("as_pattern", "alias"),
    ];
    const GROUPINGS: &[&str] = &[
        "pattern_list",
        "tuple_pattern",
        "list_pattern",
        "list_splat_pattern",
        "dictionary_splat_pattern",
        "as_pattern_target",
        "typed_parameter",
    ];
    let leaf = Some(leaf).filter(|leaf| leaf.kind() == "identifier")?;
    let (target, definition) =
        (leaf.outside(GROUPINGS), leaf.as_field("function_definition", "name"));
    let is_bound = definition.is_some()
        || TARGETS.iter().any(|(kind, field)| target.as_field(kind, field).is_some())
        || matches!(target.parent()?.kind(), "parameters" | "lambda_parameters");
    let place = definition.or(is_bound.then_some(leaf))?;
    let owner = place
        .ancestors()
        .find(|outer| SCOPES.contains(&outer.kind()) || outer.kind() == "class_definition");
    let is_attribute = owner.is_some_and(|owner| owner.kind() == "class_definition");
    let assignment = leaf.as_field("assignment", "left");
    let value = assignment.and_then(|assignment| assignment.node().child_by_field_name("right"));
    Some(Binding { scope: place.within(SCOPES), is_attribute, value })
}
