//! Wallets' keys, multisigs and unsigned transactions.
