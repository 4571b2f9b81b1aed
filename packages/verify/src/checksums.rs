//! The code that a user trusts: a release's checksums, and any lines that the user has added.

use anyhow::{Result, ensure};
use cosmwasm_std::HexBinary;

const SHA256_DIGITS: usize = 64;

/// The code that the user trusts, by its SHA-256. The default trusts none.
#[derive(Clone, Debug, Default)]
pub struct Checksums(Vec<(HexBinary, String)>);

impl Checksums {
    /// Takes what `sha256sum` writes, in any of its forms. A line without a checksum is skipped, which
    /// can only make less code trusted.
    ///
    /// # Errors
    ///
    /// If `text` holds no checksum.
    pub fn add(&mut self, text: &str) -> Result<()> {
        let before = self.0.len();
        self.0.extend(text.lines().filter_map(entry));
        ensure!(
            self.0.len() > before,
            "it holds no checksum; expected lines of {SHA256_DIGITS} hex digits and a file's name, as \
             in a release's checksums.txt"
        );
        Ok(())
    }

    /// The names that `checksum` is listed under, such as "commit-reveal". One may be empty.
    pub(crate) fn names_of(&self, checksum: &HexBinary) -> Vec<&str> {
        let listed = self.0.iter().filter(|(each, _)| each == checksum);
        listed.map(|(_, name)| name.as_str()).collect()
    }
}

fn entry(line: &str) -> Option<(HexBinary, String)> {
    let line = line.trim_start_matches(|c: char| c == '\u{feff}' || c.is_whitespace());
    if line.starts_with('#') {
        return None;
    }
    let is_checksum = |word: &&str| word.len() == SHA256_DIGITS;
    let digits = (line.split(|c: char| !c.is_ascii_hexdigit())).find(is_checksum)?;
    let (before, after) = line.split_once(digits)?;
    // `sha256sum --tag` writes "SHA256 (FILE) = DIGITS".
    let tagged = before.split_once('(').map(|(_, file)| file);
    let name = contract_name(tagged.unwrap_or(after));
    Some((HexBinary::from_hex(digits).ok()?, name))
}

fn contract_name(path: &str) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let file = file.trim_matches(|c: char| !c.is_alphanumeric());
    let name = file.to_lowercase().replace('_', "-");
    name.trim_end_matches(".wasm").into()
}

#[cfg(test)]
mod tests {
    use cosmwasm_std::HexBinary;

    use super::Checksums;

    /// The SHA-256 of no bytes.
    const EMPTY: &str = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

    fn names(text: &str) -> Vec<String> {
        let mut checksums = Checksums::default();
        checksums.add(text).unwrap();
        let names = checksums.names_of(&HexBinary::from_hex(EMPTY).unwrap());
        names.into_iter().map(Into::into).collect()
    }

    #[test]
    fn every_form_of_a_line_gives_the_contracts_name() {
        for line in [
            format!("{EMPTY}  commit-reveal.wasm\n"),
            format!("{EMPTY} *artifacts/commit-reveal.wasm"),
            format!("\u{feff}{}\tcommit_reveal.wasm\r\n", EMPTY.to_uppercase()),
            format!("SHA256 (./artifacts/commit-reveal.wasm) = {EMPTY}"),
            format!("```text\n\n  {EMPTY}\u{a0} C:\\wasm\\commit-reveal.wasm \n```"),
        ] {
            assert_eq!(names(&line), ["commit-reveal"], "{line}");
        }
    }

    #[test]
    fn a_line_that_is_commented_out_cut_short_or_too_long_trusts_nothing() {
        let cut = &EMPTY[1..];
        for text in [
            format!("# {EMPTY}  a.wasm"),
            format!("{cut}  a.wasm"),
            format!("{EMPTY}{EMPTY}  a.wasm"),
            String::new(),
        ] {
            let refusal = Checksums::default().add(&text).unwrap_err().to_string();
            assert!(refusal.contains("no checksum"), "{text}");
        }
    }
}
