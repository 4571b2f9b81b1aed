//! The account's key. No error, and no `Debug`, shows any part of a secret.

mod phrase;
mod scheme;

use std::env::{self, VarError};
use std::fmt;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use bip39::{Language, Mnemonic};
use cosmrs::bip32::XPrv;
use cosmrs::bip32::secp256k1::ecdsa::SigningKey;
use cosmrs::bip32::secp256k1::elliptic_curve::rand_core::{OsRng, RngCore};
use zeroize::Zeroizing;

pub use crate::config::DerivationPath;
use crate::config::{InvalidValue, KeySource, KeyType};
use crate::text::{self, TextError};

pub const MAX_SECRET_BYTES: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum KeyError {
    #[error(transparent)]
    Invalid(#[from] InvalidValue),
    #[error("cannot read {from}: {reason}")]
    Unreadable { from: KeySource, reason: TextError },
    #[error("the environment variable {name} is not set")]
    Unset { name: String },
    #[error("the key file {0} has mode {mode:04o}, and must have 0600 or stricter: run `chmod 600 {0}`", path.display())]
    Exposed { path: PathBuf, mode: u32 },
    #[error("{from} holds no key: {flaw}")]
    Malformed { from: KeySource, flaw: Flaw },
    #[error("{}", Flaw::OutOfRange)]
    OutOfRange,
    #[error("{} already exists, and a key is never overwritten", path.display())]
    Exists { path: PathBuf },
    #[error("cannot write {}: {reason}", path.display())]
    Unwritable { path: PathBuf, reason: io::Error },
    #[error("cannot make a key: {reason}")]
    Generation { reason: String },
}

/// What is wrong with a secret.
#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("expected a BIP-39 phrase or 64 hex digits")]
    Shape,
    #[error("the phrase has {0} words, and must have 12, 15, 18, 21 or 24")]
    WordCount(usize),
    #[error("word {0} of the phrase is not in the English BIP-39 list")]
    UnknownWord(usize),
    #[error("the phrase fails its checksum, so a word is wrong or out of order")]
    Checksum,
    #[error("the secret is zero, or not below the order of secp256k1")]
    OutOfRange,
}

/// Wiped when dropped.
pub struct Key {
    secret: SigningKey,
    key_type: KeyType,
    public_key_type: Option<String>,
}

impl Key {
    /// Reads a BIP-39 phrase, or 64 hex digits. The path applies only to a phrase, and its key type
    /// to both.
    pub fn load(source: &KeySource, derivation_path: &DerivationPath) -> Result<Self, KeyError> {
        let text = read_secret(source)?;
        let secret = match phrase::has_several_words(&text) {
            true => from_phrase(&text, derivation_path),
            false => from_hex(&text),
        };
        let from = source.clone();
        let secret = secret.map_err(|flaw| KeyError::Malformed { from, flaw })?;
        Ok(Self::new(secret, derivation_path))
    }

    /// A key of the type [`KeyType::Secp256k1`].
    pub fn from_bytes(secret: [u8; 32]) -> Result<Self, KeyError> {
        let secret = SigningKey::from_slice(Zeroizing::new(secret).as_slice());
        let secret = secret.map_err(|_| KeyError::OutOfRange)?;
        Ok(Self::new(secret, &DerivationPath::default()))
    }

    fn new(secret: SigningKey, path: &DerivationPath) -> Self {
        Self {
            secret,
            key_type: path.key_type().unwrap_or_default(),
            public_key_type: path.public_key_type.clone(),
        }
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}

fn from_hex(secret: &str) -> Result<SigningKey, Flaw> {
    let mut bytes = Zeroizing::new([0; 32]);
    let digits = secret.strip_prefix("0x").unwrap_or(secret);
    hex::decode_to_slice(digits, bytes.as_mut_slice()).map_err(|_| Flaw::Shape)?;
    SigningKey::from_slice(bytes.as_slice()).map_err(|_| Flaw::OutOfRange)
}

fn from_phrase(secret: &str, path: &DerivationPath) -> Result<SigningKey, Flaw> {
    let words = phrase::words(secret);
    let phrase =
        Mnemonic::parse_in_normalized(Language::English, &words).map_err(|error| match error {
            bip39::Error::BadWordCount(count) => Flaw::WordCount(count),
            bip39::Error::UnknownWord(index) => Flaw::UnknownWord(index + 1),
            _ => Flaw::Checksum,
        })?;
    let seed = Zeroizing::new(phrase.to_seed_normalized(""));
    let key = XPrv::derive_from_path(seed.as_slice(), &path.steps());
    Ok(key.map_err(|_| Flaw::OutOfRange)?.private_key().clone())
}

/// Writes a new 24-word phrase, as [`write_secret`] does.
pub fn generate(path: &Path) -> Result<(), KeyError> {
    let mut entropy = Zeroizing::new([0; 32]);
    OsRng
        .try_fill_bytes(entropy.as_mut_slice())
        .map_err(generation_failed)?;
    let phrase = Mnemonic::from_entropy(entropy.as_slice()).map_err(generation_failed)?;
    let mut words = Zeroizing::new(String::with_capacity(MAX_SECRET_BYTES));
    words.extend(phrase.words().flat_map(|word| [word, " "]));
    write_secret(path, words.trim_end())
}

pub(crate) fn generation_failed(reason: impl ToString) -> KeyError {
    let reason = reason.to_string();
    KeyError::Generation { reason }
}

/// The text of a secret, without the white space around it.
pub fn read_secret(source: &KeySource) -> Result<Zeroizing<String>, KeyError> {
    source.check()?;
    let unreadable = |reason| KeyError::Unreadable {
        from: source.clone(),
        reason,
    };
    let secret = match source {
        KeySource::File(path) => {
            let failed = |error| unreadable(TextError::Io(error));
            let file = File::open(path).map_err(failed)?;
            let secret = text::read(&file, MAX_SECRET_BYTES).map_err(unreadable)?;
            check_private(path, &file.metadata().map_err(failed)?)?;
            secret
        }
        KeySource::Env(name) => match env::var(name).map(Zeroizing::new) {
            Ok(value) => text::read(value.as_bytes(), MAX_SECRET_BYTES).map_err(unreadable)?,
            Err(VarError::NotPresent) => return Err(KeyError::Unset { name: name.clone() }),
            Err(_) => return Err(unreadable(TextError::Encoding { line: 1 })),
        },
    };
    Ok(Zeroizing::new(secret.trim().to_owned()))
}

#[cfg(unix)]
fn check_private(path: &Path, metadata: &fs::Metadata) -> Result<(), KeyError> {
    let mode = metadata.permissions().mode() & 0o777;
    if mode & !0o600 != 0 && !(mode == 0o440 && is_credential(path, metadata)) {
        let path = path.to_owned();
        return Err(KeyError::Exposed { path, mode });
    }
    Ok(())
}

/// systemd leaves a credential to root with mode 0400, and lets the service's user in by an access
/// control list. The list's mask shows as the group's bits, so the mode reads 0440. In a user
/// namespace root may have another number, and the folder tells instead.
#[cfg(unix)]
fn is_credential(path: &Path, metadata: &fs::Metadata) -> bool {
    let folder = env::var_os("CREDENTIALS_DIRECTORY").and_then(|it| fs::canonicalize(it).ok());
    let is_inside = |folder| fs::canonicalize(path).is_ok_and(|path| path.starts_with(folder));
    (metadata.uid(), metadata.gid()) == (0, 0) || folder.is_some_and(is_inside)
}

/// Only Unix has modes.
#[cfg(not(unix))]
fn check_private(_: &Path, _: &fs::Metadata) -> Result<(), KeyError> {
    Ok(())
}

/// Writes a new file of mode 0600 through to the disk. It never replaces one.
pub fn write_secret(path: &Path, secret: &str) -> Result<(), KeyError> {
    KeySource::File(path.to_owned()).check()?;
    create_private(path, secret).map_err(|reason| {
        let path = path.to_owned();
        match reason.kind() {
            io::ErrorKind::AlreadyExists => KeyError::Exists { path },
            _ => KeyError::Unwritable { path, reason },
        }
    })
}

fn create_private(path: &Path, secret: &str) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    options.mode(0o600);
    let mut file = options.write(true).create_new(true).open(path)?;
    if let Err(error) = writeln!(file, "{secret}").and_then(|()| file.sync_all()) {
        // Part of a secret is of no use, and would block the next attempt.
        let _ = fs::remove_file(path);
        return Err(error);
    }
    // The file's name is on the disk only once its folder is.
    #[cfg(unix)]
    File::open(Path::new(".").join(path.parent().unwrap_or(path)))?.sync_all()?;
    Ok(())
}
