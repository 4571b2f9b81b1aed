// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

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
  /** Checks a COSE_Sign1 attestation document, tagged or not, at the block's time. */
  verifyAttestation: ({ document }: { document: Binary }) => Promise<Attestation>;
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
  /** Checks a COSE_Sign1 attestation document, tagged or not, at the block's time. */
  verifyAttestation = async ({ document }: { document: Binary }): Promise<Attestation> => {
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
