// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

/**
 * This is a wrapper around Vec<u8> to add hex de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is similar to `cosmwasm_std::Binary` but uses hex. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type HexBinary = string;
export interface InstantiateMsg {
  /** How old a document may be, up to three hours. */
  max_age_seconds: number;
  /** The enclave images that are allowed: 1 to 16. */
  measurements: Measurement[];
  /** The SHA-256 of the root certificate's DER. Leave it out for AWS's root; any other is for tests. */
  root_sha256?: HexBinary | null;
}
/** An enclave image, as `nitro-cli build-enclave` prints it. Each register has 48 bytes. */
export interface Measurement {
  pcr0: HexBinary;
  pcr1: HexBinary;
  pcr2: HexBinary;
}
export type QueryMsg =
  | {
      /** Checks a COSE_Sign1 attestation document, tagged or not, at the block's time. */
      verify_attestation: { document: Binary };
    }
  | {
      /** Whether the root is AWS's. */
      assurance: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    };
/**
 * Binary is a wrapper around Vec<u8> to add base64 de/serialization with serde. It also adds some helper methods to help encode inline.
 *
 * This is only needed as serde-json-{core,wasm} has a horrible encoding for Vec<u8>. See also <https://github.com/CosmWasm/cosmwasm/blob/main/docs/MESSAGE_TYPES.md>.
 */
export type Binary = string;
/** Moves any Lookout contract to code of the same name and the same or a later version. */
export interface MigrateMsg {}
export interface AssuranceResponse {
  /** Whether attestations lead to a hardware maker's root. Under any other, an enclave keeps no secret from its host. */
  hardware: boolean;
}
export interface ConfigResponse {
  max_age_seconds: number;
  measurements: Measurement[];
  root_sha256: HexBinary;
}
export type Attestation =
  | {
      /** What the enclave had attested. A field that it left out is empty. */
      valid: { public_key: HexBinary; user_data: HexBinary };
    }
  | { refused: { reason: string } };
