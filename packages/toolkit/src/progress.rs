//! How work that takes time tells its caller what is going on.

/// Hears of each step as it happens. The texts are for people, and their wording may change.
///
/// `()` hears nothing.
pub trait Progress {
    /// What is being done, or has just been made.
    fn tell(&self, text: &str);

    /// Something that looks wrong, and does not stop the work.
    fn warn(&self, warning: &str);
}

impl Progress for () {
    fn tell(&self, _: &str) {}

    fn warn(&self, _: &str) {}
}
