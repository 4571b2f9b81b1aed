//! Wages, earned by real watchers.
