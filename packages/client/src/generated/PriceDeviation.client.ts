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
  Verdict,
} from "./PriceDeviation.types.js";
/** Queries a price-deviation contract. */
export interface PriceDeviationReadOnlyInterface {
  contractAddress: string;
  /** Judges a report by the median of its trusted signers' prices. The incident's id is `deviation:<update time>:<mantissa>e<exponent>`, and its onset is the report's time. A report that is malformed, has too few signers or is over 60 seconds ahead is `refused`. One that is too old, is no later than the feed's update or agrees with the feed is `lapsed`. */
  validateAlert: ({
    evidence,
    proven,
  }: {
    /** The bytes of a RedStone payload: at most 65,536, in up to 128 packages of up to 512 points. The prices that count must bear one timestamp. Untrusted signers, other feeds and prices of zero are ignored. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. A report that contradicts the update in its id counts even if the feed has been corrected since. */
    proven?: Incident;
  }) => Promise<Verdict>;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
}
/** Queries a price-deviation contract. */
export class PriceDeviationQueryClient implements PriceDeviationReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.validateAlert = this.validateAlert.bind(this);
    this.config = this.config.bind(this);
  }
  /** Judges a report by the median of its trusted signers' prices. The incident's id is `deviation:<update time>:<mantissa>e<exponent>`, and its onset is the report's time. A report that is malformed, has too few signers or is over 60 seconds ahead is `refused`. One that is too old, is no later than the feed's update or agrees with the feed is `lapsed`. */
  validateAlert = async ({
    evidence,
    proven,
  }: {
    /** The bytes of a RedStone payload: at most 65,536, in up to 128 packages of up to 512 points. The prices that count must bear one timestamp. Untrusted signers, other feeds and prices of zero are ignored. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. A report that contradicts the update in its id counts even if the feed has been corrected since. */
    proven?: Incident;
  }): Promise<Verdict> => {
    return this.client.queryContractSmart(this.contractAddress, { validate_alert: { evidence, proven } });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
}
