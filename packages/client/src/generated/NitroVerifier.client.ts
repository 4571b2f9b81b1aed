// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ExecuteResult } from "../base.js";
import type {
  HexBinary,
  InstantiateMsg,
  Measurement,
  QueryMsg,
  Binary,
  MigrateMsg,
  AssuranceResponse,
  ConfigResponse,
  Attestation,
} from "./NitroVerifier.types.js";
/** Queries a nitro-verifier contract. */
export interface NitroVerifierReadOnlyInterface {
  contractAddress: string;
  /** Checks an attestation at the block's time: that its certificates lead to the root, that it is not from debug mode, and that its image and its age are allowed. Revocation is not checked. */
  verifyAttestation: ({
    document,
  }: {
    /** A COSE_Sign1 document with ES384, tagged or not, of up to 16,384 bytes. */
    document: Binary;
  }) => Promise<Attestation>;
  /** Whether the root is AWS's. */
  assurance: () => Promise<AssuranceResponse>;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
}
/** Queries a nitro-verifier contract. */
export class NitroVerifierQueryClient implements NitroVerifierReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.verifyAttestation = this.verifyAttestation.bind(this);
    this.assurance = this.assurance.bind(this);
    this.config = this.config.bind(this);
  }
  /** Checks an attestation at the block's time: that its certificates lead to the root, that it is not from debug mode, and that its image and its age are allowed. Revocation is not checked. */
  verifyAttestation = async ({
    document,
  }: {
    /** A COSE_Sign1 document with ES384, tagged or not, of up to 16,384 bytes. */
    document: Binary;
  }): Promise<Attestation> => {
    return this.client.queryContractSmart(this.contractAddress, { verify_attestation: { document } });
  };
  /** Whether the root is AWS's. */
  assurance = async (): Promise<AssuranceResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { assurance: {} });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
}
