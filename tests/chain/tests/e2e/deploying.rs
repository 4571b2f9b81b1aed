//! What `deploy` checks, refuses and prints.
