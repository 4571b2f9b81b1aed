//! Each finding of `lookout verify`, on a deployment that raises it.
