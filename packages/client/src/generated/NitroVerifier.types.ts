// Generated from schema/ by `npm run generate`. Do not edit.

/** Bytes, in hex without `0x`. */
export type HexBinary = string;
/** Creates a verifier of AWS Nitro attestations. No value can change, so a new enclave image needs a new deployment. */
export interface InstantiateMsg {
  /** How old a document may be, from 1 to 10,800. It may also be a minute ahead of the block. */
  max_age_seconds: number;
  /** The enclave images that are allowed: 1 to 16. */
  measurements: Measurement[];
  /** The SHA-256 of the root certificate's DER. Leave it out for AWS's root; any other is for tests. */
  root_sha256?: HexBinary | null;
}
/** An enclave image, as `nitro-cli build-enclave` prints it. Each register has 48 bytes, which must not all be zero as they are in debug mode. */
export interface Measurement {
  /** The hash of the whole image file. */
  pcr0: HexBinary;
  /** The hash of the image's kernel and bootstrap. */
  pcr1: HexBinary;
  /** The hash of the application in the image. */
  pcr2: HexBinary;
}
/** What can be asked of a Nitro verifier. */
export type QueryMsg =
  | {
      /** Checks an attestation at the block's time: that its certificates lead to the root, that it is not from debug mode, and that its image and its age are allowed. Revocation is not checked. */
      verify_attestation: {
        /** A COSE_Sign1 document with ES384, tagged or not, of up to 16,384 bytes. */
        document: Binary;
      };
    }
  | {
      /** Whether the root is AWS's. */
      assurance: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    };
/** Bytes, in base64. */
export type Binary = string;
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** What an attestation that the verifier accepts is worth. */
export interface AssuranceResponse {
  /** Whether attestations lead to a hardware maker's root. Under any other, an enclave keeps no secret from its host. */
  hardware: boolean;
}
/** What was fixed when the verifier was instantiated. */
export interface ConfigResponse {
  /** How old a document may be at the block's time. */
  max_age_seconds: number;
  /** The enclave images that are allowed. */
  measurements: Measurement[];
  /** The SHA-256 of the root certificate's DER. The `assurance` query tells whether it is AWS's. */
  root_sha256: HexBinary;
}
/** A verifier's judgement of an attestation document. */
export type Attestation =
  | {
      /** The document is recent, and from an allowed program on genuine hardware. A field that the enclave left out is empty. */
      valid: {
        /** The key that the enclave drew. A protocol needs the 32 bytes of an Ed25519 key. */
        public_key: HexBinary;
        /** What the enclave attested beside its key. A protocol needs the hash of `lookout/enclave-binding/v1`, chain id, contract, node, the checkpoint's height (8 big-endian bytes), its hash and `trusting_period_seconds` (4), hashed as a commitment's fields are. */
        user_data: HexBinary;
      };
    }
  | {
      /** The document is malformed, forged, too old, or from a program that is not allowed. */
      refused: {
        /** Which check it failed, for people. */
        reason: string;
      };
    };
