//! What the window shows, as a screen reader has it.

use egui::Role;
use egui_kittest::Node;
use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;

impl Window {
    /// The control of this name. Of several, it is the one drawn last, which is on top.
    #[track_caller]
    pub fn find<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness
            .query_all_by_label(label)
            .last()
            .unwrap_or_else(|| panic!("no “{label}” among {:#?}", self.texts()))
    }

    pub fn texts(&self) -> Vec<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        nodes
            .filter(|node| node.role() != Role::TextRun)
            .flat_map(|node| [node.label(), node.value()])
            .flatten()
            .collect()
    }

    pub fn shows(&self, words: &str) -> bool {
        self.texts().iter().any(|text| text.contains(words))
    }

    #[track_caller]
    pub fn sees(&mut self, words: &str) -> &mut Self {
        assert!(self.shows(words), "no “{words}” among {:#?}", self.texts());
        self
    }

    pub fn is_chosen(&self, label: &str) -> bool {
        let node = self.find(label).accesskit_node();
        node.toggled() == Some(egui::accesskit::Toggled::True) || node.is_selected() == Some(true)
    }

    pub fn rows(&self) -> Vec<String> {
        self.harness.query_all_by_role(Role::TreeItem).filter_map(|row| row.accesskit_node().label()).collect()
    }

    #[track_caller]
    pub fn row<'a>(&'a self, name: &'a str) -> Node<'a> {
        self.harness.get_by_role_and_label(Role::TreeItem, name)
    }

    /// A row's or a level's figures, as a screen reader gives them.
    #[track_caller]
    pub fn figures(&self, name: &str) -> String {
        self.harness.query_all_by_label(name).find_map(|node| node.accesskit_node().description()).unwrap()
    }
}
