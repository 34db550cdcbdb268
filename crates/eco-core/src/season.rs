//! The seasons, which set both the foliage and the path of the sun.

choices! {
    /// The time of year. Evergreens look the same in each.
    pub enum Season {
        /// Small, fresh leaves.
        Spring,
        /// Full leaf.
        Summer,
        /// Turning and thinning leaves.
        Autumn,
        /// No leaves.
        Bare,
    }
}
