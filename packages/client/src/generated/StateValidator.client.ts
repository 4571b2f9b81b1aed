// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  Binary,
  Uint64,
  Test,
  Comparison,
  Term,
  Text,
  Source,
  Step,
  KeyPart,
  HexBinary,
  Uint128,
  Encoding,
  InstantiateMsg,
  Checkpoint,
  Validator,
  Condition,
  Reading,
  Redstone,
  Timing,
  ExecuteMsg,
  QueryMsg,
  Onset,
  Timestamp,
  Incident,
  MigrateMsg,
  AnchorsResponse,
  Anchor,
  ConfigResponse,
  Terms,
  EvidenceResponse,
  ClientResponse,
  Freeze,
  Nature,
  Verdict,
  ValidatorsResponse,
} from "./StateValidator.types.js";
/** Queries a state-validator contract. */
export interface StateValidatorReadOnlyInterface {
  contractAddress: string;
  /** Judges a proof that a condition held in a past block. False proofs are `refused`. True ones are `lapsed` if they are too old, outlast their anchor, or are of a block that a freeze covers. */
  validateAlert: ({
    evidence,
    proven,
  }: {
    /** A route to a signed header and a proof of each reading, or the evidence of a freeze: the type `Evidence` of contracts/state-validator/src/evidence.rs, in postcard's format. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. If that is a breach, evidence that is no older stays good for the round, as does evidence that a freeze has covered since. Neither holds once the anchor has expired. */
    proven?: Incident;
  }) => Promise<Verdict>;
  /** The evidence of a freeze. Without one it fails, as a contract cannot tell that all is well. */
  evidence: () => Promise<EvidenceResponse>;
  /** Says that evidence is about the past. */
  nature: () => Promise<Nature>;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
  /** The latest trusted block, when trust in it ends, and any freeze. */
  lightClient: () => Promise<ClientResponse>;
  /** The trusted blocks, in the order in which they were added. Number 0 is the checkpoint. */
  anchors: ({
    limit,
    startAfter,
  }: {
    /** The most anchors to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only anchors with a higher number than this. */
    startAfter?: number;
  }) => Promise<AnchorsResponse>;
  /** The validators that an anchor names for the block after it. */
  validators: ({
    anchor,
  }: {
    /** An anchor's `number`, which is not its height. One that does not exist is refused. */
    anchor: number;
  }) => Promise<ValidatorsResponse>;
}
/** Queries a state-validator contract. */
export class StateValidatorQueryClient implements StateValidatorReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.validateAlert = this.validateAlert.bind(this);
    this.evidence = this.evidence.bind(this);
    this.nature = this.nature.bind(this);
    this.config = this.config.bind(this);
    this.lightClient = this.lightClient.bind(this);
    this.anchors = this.anchors.bind(this);
    this.validators = this.validators.bind(this);
  }
  /** Judges a proof that a condition held in a past block. False proofs are `refused`. True ones are `lapsed` if they are too old, outlast their anchor, or are of a block that a freeze covers. */
  validateAlert = async ({
    evidence,
    proven,
  }: {
    /** A route to a signed header and a proof of each reading, or the evidence of a freeze: the type `Evidence` of contracts/state-validator/src/evidence.rs, in postcard's format. */
    evidence: Binary;
    /** The incident that another node has already proven in this round. If that is a breach, evidence that is no older stays good for the round, as does evidence that a freeze has covered since. Neither holds once the anchor has expired. */
    proven?: Incident;
  }): Promise<Verdict> => {
    return this.client.queryContractSmart(this.contractAddress, { validate_alert: { evidence, proven } });
  };
  /** The evidence of a freeze. Without one it fails, as a contract cannot tell that all is well. */
  evidence = async (): Promise<EvidenceResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { evidence: {} });
  };
  /** Says that evidence is about the past. */
  nature = async (): Promise<Nature> => {
    return this.client.queryContractSmart(this.contractAddress, { nature: {} });
  };
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
  /** The latest trusted block, when trust in it ends, and any freeze. */
  lightClient = async (): Promise<ClientResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { light_client: {} });
  };
  /** The trusted blocks, in the order in which they were added. Number 0 is the checkpoint. */
  anchors = async ({
    limit,
    startAfter,
  }: {
    /** The most anchors to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only anchors with a higher number than this. */
    startAfter?: number;
  }): Promise<AnchorsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      anchors: { limit, start_after: startAfter },
    });
  };
  /** The validators that an anchor names for the block after it. */
  validators = async ({
    anchor,
  }: {
    /** An anchor's `number`, which is not its height. One that does not exist is refused. */
    anchor: number;
  }): Promise<ValidatorsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { validators: { anchor } });
  };
}
/** Queries a state-validator contract, and sends it messages as `sender`. */
export interface StateValidatorInterface extends StateValidatorReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Makes a trusted block, or anchor, of each header on the route that is none yet. It fails if all are. Without an advance in each trusting period the client expires for good. Sent by anyone. */
  advance: (
    {
      route,
    }: {
      /** An anchor that has not expired, and 1 to 8 signed headers that follow from it, in postcard's format. */
      route: Binary;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Shows two headers that no honest chain has both of: two of one height, or a higher one that is not later. From the lower of their heights on, nothing can be proven any more. The freeze is itself an incident, with the id `frozen`. Sent by anyone. */
  freeze: (
    {
      first,
      second,
    }: {
      /** A route to one of the headers, as in `advance`. A route without headers stands for its anchor. */
      first: Binary;
      /** A route to the header that conflicts with it. The order of the two does not matter. */
      second: Binary;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
}
/** Queries a state-validator contract, and sends it messages as `sender`. */
export class StateValidatorClient extends StateValidatorQueryClient implements StateValidatorInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.advance = this.advance.bind(this);
    this.freeze = this.freeze.bind(this);
  }
  /** Makes a trusted block, or anchor, of each header on the route that is none yet. It fails if all are. Without an advance in each trusting period the client expires for good. Sent by anyone. */
  advance = async (
    {
      route,
    }: {
      /** An anchor that has not expired, and 1 to 8 signed headers that follow from it, in postcard's format. */
      route: Binary;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { advance: { route } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Shows two headers that no honest chain has both of: two of one height, or a higher one that is not later. From the lower of their heights on, nothing can be proven any more. The freeze is itself an incident, with the id `frozen`. Sent by anyone. */
  freeze = async (
    {
      first,
      second,
    }: {
      /** A route to one of the headers, as in `advance`. A route without headers stands for its anchor. */
      first: Binary;
      /** A route to the header that conflicts with it. The order of the two does not matter. */
      second: Binary;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { freeze: { first, second } },
      fee_,
      memo_,
      funds_,
    );
  };
}
