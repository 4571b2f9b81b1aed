//! `lookout init` against an endpoint.
