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
  Verdict,
} from "./PriceDeviation.types.js";
/** Queries a price-deviation contract. */
export interface PriceDeviationReadOnlyInterface {
  contractAddress: string;
  /** Judges a report. */
  validateAlert: ({
    evidence,
    proven,
  }: {
    /** The bytes of a RedStone payload. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. */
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
  /** Judges a report. */
  validateAlert = async ({
    evidence,
    proven,
  }: {
    /** The bytes of a RedStone payload. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. */
    proven?: Incident;
  }): Promise<Verdict> => {
    return this.client.queryContractSmart(this.contractAddress, { validate_alert: { evidence, proven } });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
}
