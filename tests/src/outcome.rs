//! What became of a message.

use lookout_api::event::Event;

/// The events of an accepted message, or the text of the error.
pub type Sent = Result<Vec<Event>, String>;

pub trait Outcome {
    /// Asserts a refusal whose text holds each of `words`.
    fn refused(self, words: &[&str]);
}

impl<T> Outcome for Result<T, String> {
    #[track_caller]
    fn refused(self, words: &[&str]) {
        let Err(error) = self else {
            panic!("accepted, where an error with {words:?} was due");
        };
        for word in words {
            assert!(error.contains(word), "no {word:?} in the error: {error}");
        }
    }
}
