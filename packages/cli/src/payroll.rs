//! A deployed payroll contract.
