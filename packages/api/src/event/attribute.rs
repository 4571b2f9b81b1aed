//! How a typed value is written as an event attribute.

use cosmwasm_std::{Addr, HexBinary, Uint128};

use crate::subscriber::Cause;

pub trait Attribute: Sized {
    /// The attribute's text, or `None` to leave it out.
    fn write(&self) -> Option<String>;
    /// The value of an attribute that may be missing, or `None` if that is not valid.
    fn read(text: Option<&str>) -> Option<Self>;
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl Attribute for $type {
            fn write(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn read(text: Option<&str>) -> Option<Self> {
                text?.parse().ok()
            }
        }
    )*};
}

as_displayed!(bool, u32, u64, String, Uint128);

impl Attribute for Addr {
    fn write(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn read(text: Option<&str>) -> Option<Self> {
        text.map(Self::unchecked)
    }
}

impl Attribute for HexBinary {
    fn write(&self) -> Option<String> {
        Some(self.to_hex())
    }

    fn read(text: Option<&str>) -> Option<Self> {
        Self::from_hex(text?).ok()
    }
}

impl Attribute for Cause {
    fn write(&self) -> Option<String> {
        Some(match self {
            Self::Proven => "proven".into(),
            Self::MissingReveals => "missing_reveals".into(),
        })
    }

    fn read(text: Option<&str>) -> Option<Self> {
        let causes = [Self::Proven, Self::MissingReveals];
        causes.into_iter().find(|c| c.write().as_deref() == text)
    }
}

impl<T: Attribute> Attribute for Option<T> {
    fn write(&self) -> Option<String> {
        self.as_ref()?.write()
    }

    fn read(text: Option<&str>) -> Option<Self> {
        text.map_or(Some(None), |text| T::read(Some(text)).map(Some))
    }
}
