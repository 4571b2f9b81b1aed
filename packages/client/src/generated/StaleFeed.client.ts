// Generated from schema/ by `npm run generate`. Do not edit.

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
  /** Judges a claim that an update is stale. The incident's id is `stale:` and the update's time, and its onset is the first stale second, so an outage pays once. An update that has been replaced, and would be stale by now, is as a rule `lapsed`. */
  validateAlert: ({
    evidence,
    proven,
  }: {
    /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. Its evidence stays good even if the feed has been updated since. */
    proven?: Incident;
  }) => Promise<Verdict>;
  /** The evidence to send, while the feed is stale. While both symbols of a pair are stale, it names them in alternate blocks. */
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
  /** Judges a claim that an update is stale. The incident's id is `stale:` and the update's time, and its onset is the first stale second, so an outage pays once. An update that has been replaced, and would be stale by now, is as a rule `lapsed`. */
  validateAlert = async ({
    evidence,
    proven,
  }: {
    /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. Its evidence stays good even if the feed has been updated since. */
    proven?: Incident;
  }): Promise<Verdict> => {
    return this.client.queryContractSmart(this.contractAddress, { validate_alert: { evidence, proven } });
  };
  /** The evidence to send, while the feed is stale. While both symbols of a pair are stale, it names them in alternate blocks. */
  evidence = async (): Promise<EvidenceResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { evidence: {} });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
}
