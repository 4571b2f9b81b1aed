//! Payrolls on a chain: reading one, and finding those of a protocol.

mod deployed;
mod earlier;

pub use self::deployed::Payroll;
pub use self::earlier::{PAYROLL_NAME, payrolls_by};
