// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

import type { ICosmWasmClient, ExecuteResult } from "../base.js";
import type {
  Feed,
  HexBinary,
  InstantiateMsg,
  QueryMsg,
  Binary,
  Onset,
  Timestamp,
  Uint64,
  Incident,
  MigrateMsg,
  ConfigResponse,
  EvidenceResponse,
  Verdict,
} from "./StaleFeed.types.js";
/** Queries a stale-feed contract. */
export interface StaleFeedReadOnlyInterface {
  contractAddress: string;
  /** Judges evidence. */
  validateAlert: ({
    evidence,
    proven,
  }: {
    /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. */
    proven?: Incident;
  }) => Promise<Verdict>;
  /** The evidence to send, while the feed is stale. */
  evidence: () => Promise<EvidenceResponse>;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
}
/** Queries a stale-feed contract. */
export class StaleFeedQueryClient implements StaleFeedReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.validateAlert = this.validateAlert.bind(this);
    this.evidence = this.evidence.bind(this);
    this.config = this.config.bind(this);
  }
  /** Judges evidence. */
  validateAlert = async ({
    evidence,
    proven,
  }: {
    /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. */
    proven?: Incident;
  }): Promise<Verdict> => {
    return this.client.queryContractSmart(this.contractAddress, { validate_alert: { evidence, proven } });
  };
  /** The evidence to send, while the feed is stale. */
  evidence = async (): Promise<EvidenceResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { evidence: {} });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
}
