//! Watchers whose endpoints are far, slow, behind or wrong. These run at the chain's own pace.

mod access;
mod check;
mod disk;
mod distance;
mod fees;
mod halt;
mod health;
mod heights;
mod imitation;
mod index;
mod mempool;
mod outages;
mod random;
mod scene;
mod traffic;
