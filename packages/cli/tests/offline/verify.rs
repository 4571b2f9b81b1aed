//! `lookout verify`, with no chain.
