//! This checkout and the last release together on a real chain. Run these with `scripts/compat.sh`.

mod contracts;
mod programs;
mod scene;
