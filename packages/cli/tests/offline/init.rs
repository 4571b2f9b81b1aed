//! `lookout init`, with no chain.
