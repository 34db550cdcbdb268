//! Undo and redo for a value that widgets change in place.

pub struct History<T> {
    /// The value at the end of the last finished step.
    committed: T,
    undo_stack: Vec<T>,
    redo_stack: Vec<T>,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn new(value: &T) -> Self {
        Self { committed: value.clone(), undo_stack: Vec::new(), redo_stack: Vec::new() }
    }

    /// To be called at the end of each frame. A drag, or a run of typing, becomes one step.
    pub fn commit_when_idle(&mut self, ui: &egui::Ui, value: &T) {
        if !ui.input(|input| input.pointer.any_down()) && !ui.text_edit_focused() {
            self.commit(value);
        }
    }

    fn commit(&mut self, value: &T) {
        if *value != self.committed {
            self.undo_stack.push(std::mem::replace(&mut self.committed, value.clone()));
            self.redo_stack.clear();
        }
    }

    pub fn can_undo(&self, value: &T) -> bool {
        !self.undo_stack.is_empty() || *value != self.committed
    }

    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    pub fn undo(&mut self, value: &mut T) {
        self.commit(value);
        if let Some(previous) = self.undo_stack.pop() {
            value.clone_from(&previous);
            self.redo_stack.push(std::mem::replace(&mut self.committed, previous));
        }
    }

    pub fn redo(&mut self, value: &mut T) {
        self.commit(value);
        if let Some(next) = self.redo_stack.pop() {
            value.clone_from(&next);
            self.undo_stack.push(std::mem::replace(&mut self.committed, next));
        }
    }
}
