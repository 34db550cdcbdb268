//! Undo and redo for a value that widgets change in place.

pub struct History<T> {
    /// The value at the end of the last finished step.
    committed: T,
    earlier: Vec<T>,
    undone: Vec<T>,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn new(value: &T) -> Self {
        Self { committed: value.clone(), earlier: Vec::new(), undone: Vec::new() }
    }

    /// To be called at the end of each frame. A drag, or a spell of typing, becomes one step.
    pub fn commit_when_idle(&mut self, ui: &egui::Ui, value: &T) {
        if !ui.input(|input| input.pointer.any_down()) && !ui.text_edit_focused() {
            self.commit(value);
        }
    }

    fn commit(&mut self, value: &T) {
        if *value != self.committed {
            self.earlier.push(std::mem::replace(&mut self.committed, value.clone()));
            self.undone.clear();
        }
    }

    /// Whether there is anything to undo, and anything to redo.
    pub fn choices(&self, value: &T) -> [bool; 2] {
        [!self.earlier.is_empty() || *value != self.committed, !self.undone.is_empty()]
    }

    /// Undoes a step, or with `forward` redoes one.
    pub fn step(&mut self, value: &mut T, forward: bool) {
        self.commit(value);
        let (from, to) = if forward {
            (&mut self.undone, &mut self.earlier)
        } else {
            (&mut self.earlier, &mut self.undone)
        };
        if let Some(other) = from.pop() {
            value.clone_from(&other);
            to.push(std::mem::replace(&mut self.committed, other));
        }
    }
}

// TEMP-ALIAS
impl<T: Clone + PartialEq> History<T> {
    pub fn watch(&mut self, ui: &egui::Ui, value: &T) {
        self.commit_when_idle(ui, value)
    }
}
