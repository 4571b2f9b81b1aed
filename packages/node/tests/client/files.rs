//! What the tests of config files and key files share.

/// BIP-39's phrase for 16 zero bytes.
pub const PHRASE: &str =
    "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

/// The Cosmos address that wallets give for [`PHRASE`].
pub const ADDRESS: &str = "cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4";

/// `text` in UTF-8 and both orders of UTF-16, with and without a byte-order mark, with each line end.
pub fn as_editors_save(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for mark in ["", "\u{feff}"] {
        for newline in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}{}", text.replace('\n', newline));
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}
