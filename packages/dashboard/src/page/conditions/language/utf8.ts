/** It keeps a byte order mark, since texts are compared byte for byte. */
const STRICT = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Nothing for bytes that are not UTF-8. */
export function utf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT.decode(bytes);
  } catch {
    return undefined;
  }
}
