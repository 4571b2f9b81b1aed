// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { Coin, StdFee } from "@cosmjs/amino";
import type {
  Uint128,
  Payout,
  Params,
  LockstepRules,
  ExecuteMsg,
  Binary,
  HexBinary,
  Action,
  ExecuteMsg1,
  Checkpoint,
  QueryMsg,
  MigrateMsg,
  Cause,
  Onset,
  Timestamp,
  Uint64,
  AlertsResponse,
  Alert,
  Incident,
  Settlement,
  Addr,
  AllowlistResponse,
  CheckAlertResponse,
  RefusalCode,
  CheckpointResponse,
  CommitmentResponse,
  PublishedCommitment,
  Rules,
  Order,
  ConfigResponse,
  SequentialRules,
  CommitRevealRules,
  AttestedRules,
  EnclaveResponse,
  Enclave,
  FundsResponse,
  NodeStatus,
  NodeResponse,
  Node,
  NodesResponse,
  OwnershipResponse,
  Int256,
  PayoffsResponse,
  Payoff,
  ResistanceResponse,
  Resistance,
  Phase,
  RoundResponse,
  Window,
  PhaseWindow,
  SlotsResponse,
  Slot,
  SubscribersResponse,
  Subscriber,
  UndeliveredResponse,
} from "./Protocol.types.js";
/** Queries any of the three protocols. */
export interface ProtocolReadOnlyInterface {
  contractAddress: string;
  /** What was fixed at instantiation. */
  config: () => Promise<ConfigResponse>;
  /** The current round, or round 0 before it opens. */
  round: () => Promise<RoundResponse>;
  /** The rounds that raised an alert, newest first. */
  alerts: ({
    limit,
    startBefore,
  }: {
    /** The most alerts to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only rounds below this one. Give the last round of one page to get the next. */
    startBefore?: number;
  }) => Promise<AlertsResponse>;
  /** Who paid and who earned in a round, by seat. Empty until the round is settled. */
  payoffs: ({
    limit,
    round,
    startAfter,
  }: {
    /** The most payoffs to list: 30 by default, and never over 100. */
    limit?: number;
    /** A round that the `alerts` query lists. Any other gives an empty list. */
    round: number;
    /** Lists only seats above this one. */
    startAfter?: number;
  }) => Promise<PayoffsResponse>;
  /** One node's status, stake and rewards. */
  node: ({
    address,
  }: {
    /** The node's own address, not its signer's. */
    address: string;
  }) => Promise<NodeResponse>;
  /** Every node that has not withdrawn, by address. */
  nodes: ({
    limit,
    startAfter,
  }: {
    /** The most nodes to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. Give the last address of one page to get the next. */
    startAfter?: string;
  }) => Promise<NodesResponse>;
  /** The cost of silence, now and after the announced exits, and what it rests on. */
  resistance: () => Promise<ResistanceResponse>;
  /** What the contract holds, and for whom. */
  funds: () => Promise<FundsResponse>;
  /** Whether this evidence from this node would count, and if not, why. In commit-reveal's commit window: whether it would count, once committed to and revealed. */
  checkAlert: ({
    atHeight,
    evidence,
    node,
    vrfProof,
  }: {
    /** The height at which the transaction would land. Defaults to the current height; a transaction sent now lands at a later one. An onset time is still judged from the current block, so an incident right at the cutoff may be accepted here and refused there. */
    atHeight?: number;
    /** What the node would send, in the validator's format. */
    evidence: Binary;
    /** The address of the node that would alert, not its signer's. */
    node: string;
    /** The 80-byte proof of the round's order, as `alert` would carry it. It shows that order to the endpoint. */
    vrfProof?: HexBinary;
  }) => Promise<CheckAlertResponse>;
  /** Who holds which slot, in sequential. */
  slots: ({
    limit,
    node,
    round,
    startAfter,
    vrfProof,
  }: {
    /** The most slots to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only this node's slot. */
    node?: string;
    /** The current round by default. A later one is worked out from today's roster. A past one is refused. */
    round?: number;
    /** Lists only slots above this one. */
    startAfter?: number;
    /** The 80-byte proof of that round's order. The `vrf` order needs it, and the other orders refuse it. It shows the order to the endpoint. */
    vrfProof?: HexBinary;
  }) => Promise<SlotsResponse>;
  /** A node's latest commitment, in commit-reveal. */
  commitment: ({
    node,
  }: {
    /** The node's own address, not its signer's. */
    node: string;
  }) => Promise<CommitmentResponse>;
  /** A node's registered enclave, in attested mode. */
  enclave: ({
    node,
  }: {
    /** The node's own address, not its signer's. It need not have staked yet. */
    node: string;
  }) => Promise<EnclaveResponse>;
  /** The block that an enclave must have started from to register, in attested mode. */
  checkpoint: () => Promise<CheckpointResponse>;
  /** The contracts that are notified of alerts. */
  subscribers: () => Promise<SubscribersResponse>;
  /** The subscribers that have yet to take a round's notice. */
  undelivered: ({
    round,
  }: {
    /** A round that the `alerts` query lists. Any other gives an empty list. */
    round: number;
  }) => Promise<UndeliveredResponse>;
  /** Who may take a seat, by address. Empty when entry is open. */
  allowlist: ({
    limit,
    startAfter,
  }: {
    /** The most addresses to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. Give the last address of one page to get the next. */
    startAfter?: string;
  }) => Promise<AllowlistResponse>;
  /** The owner, and whom it has offered ownership. */
  ownership: () => Promise<OwnershipResponse>;
}
/** Queries any of the three protocols. */
export class ProtocolQueryClient implements ProtocolReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.config = this.config.bind(this);
    this.round = this.round.bind(this);
    this.alerts = this.alerts.bind(this);
    this.payoffs = this.payoffs.bind(this);
    this.node = this.node.bind(this);
    this.nodes = this.nodes.bind(this);
    this.resistance = this.resistance.bind(this);
    this.funds = this.funds.bind(this);
    this.checkAlert = this.checkAlert.bind(this);
    this.slots = this.slots.bind(this);
    this.commitment = this.commitment.bind(this);
    this.enclave = this.enclave.bind(this);
    this.checkpoint = this.checkpoint.bind(this);
    this.subscribers = this.subscribers.bind(this);
    this.undelivered = this.undelivered.bind(this);
    this.allowlist = this.allowlist.bind(this);
    this.ownership = this.ownership.bind(this);
  }
  /** What was fixed at instantiation. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
  /** The current round, or round 0 before it opens. */
  round = async (): Promise<RoundResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { round: {} });
  };
  /** The rounds that raised an alert, newest first. */
  alerts = async ({
    limit,
    startBefore,
  }: {
    /** The most alerts to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only rounds below this one. Give the last round of one page to get the next. */
    startBefore?: number;
  }): Promise<AlertsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      alerts: { limit, start_before: startBefore },
    });
  };
  /** Who paid and who earned in a round, by seat. Empty until the round is settled. */
  payoffs = async ({
    limit,
    round,
    startAfter,
  }: {
    /** The most payoffs to list: 30 by default, and never over 100. */
    limit?: number;
    /** A round that the `alerts` query lists. Any other gives an empty list. */
    round: number;
    /** Lists only seats above this one. */
    startAfter?: number;
  }): Promise<PayoffsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      payoffs: { limit, round, start_after: startAfter },
    });
  };
  /** One node's status, stake and rewards. */
  node = async ({
    address,
  }: {
    /** The node's own address, not its signer's. */
    address: string;
  }): Promise<NodeResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { node: { address } });
  };
  /** Every node that has not withdrawn, by address. */
  nodes = async ({
    limit,
    startAfter,
  }: {
    /** The most nodes to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. Give the last address of one page to get the next. */
    startAfter?: string;
  }): Promise<NodesResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      nodes: { limit, start_after: startAfter },
    });
  };
  /** The cost of silence, now and after the announced exits, and what it rests on. */
  resistance = async (): Promise<ResistanceResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { resistance: {} });
  };
  /** What the contract holds, and for whom. */
  funds = async (): Promise<FundsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { funds: {} });
  };
  /** Whether this evidence from this node would count, and if not, why. In commit-reveal's commit window: whether it would count, once committed to and revealed. */
  checkAlert = async ({
    atHeight,
    evidence,
    node,
    vrfProof,
  }: {
    /** The height at which the transaction would land. Defaults to the current height; a transaction sent now lands at a later one. An onset time is still judged from the current block, so an incident right at the cutoff may be accepted here and refused there. */
    atHeight?: number;
    /** What the node would send, in the validator's format. */
    evidence: Binary;
    /** The address of the node that would alert, not its signer's. */
    node: string;
    /** The 80-byte proof of the round's order, as `alert` would carry it. It shows that order to the endpoint. */
    vrfProof?: HexBinary;
  }): Promise<CheckAlertResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      check_alert: { at_height: atHeight, evidence, node, vrf_proof: vrfProof },
    });
  };
  /** Who holds which slot, in sequential. */
  slots = async ({
    limit,
    node,
    round,
    startAfter,
    vrfProof,
  }: {
    /** The most slots to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only this node's slot. */
    node?: string;
    /** The current round by default. A later one is worked out from today's roster. A past one is refused. */
    round?: number;
    /** Lists only slots above this one. */
    startAfter?: number;
    /** The 80-byte proof of that round's order. The `vrf` order needs it, and the other orders refuse it. It shows the order to the endpoint. */
    vrfProof?: HexBinary;
  }): Promise<SlotsResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      slots: { limit, node, round, start_after: startAfter, vrf_proof: vrfProof },
    });
  };
  /** A node's latest commitment, in commit-reveal. */
  commitment = async ({
    node,
  }: {
    /** The node's own address, not its signer's. */
    node: string;
  }): Promise<CommitmentResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { commitment: { node } });
  };
  /** A node's registered enclave, in attested mode. */
  enclave = async ({
    node,
  }: {
    /** The node's own address, not its signer's. It need not have staked yet. */
    node: string;
  }): Promise<EnclaveResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { enclave: { node } });
  };
  /** The block that an enclave must have started from to register, in attested mode. */
  checkpoint = async (): Promise<CheckpointResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { checkpoint: {} });
  };
  /** The contracts that are notified of alerts. */
  subscribers = async (): Promise<SubscribersResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { subscribers: {} });
  };
  /** The subscribers that have yet to take a round's notice. */
  undelivered = async ({
    round,
  }: {
    /** A round that the `alerts` query lists. Any other gives an empty list. */
    round: number;
  }): Promise<UndeliveredResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { undelivered: { round } });
  };
  /** Who may take a seat, by address. Empty when entry is open. */
  allowlist = async ({
    limit,
    startAfter,
  }: {
    /** The most addresses to list: 30 by default, and never over 100. */
    limit?: number;
    /** Lists only addresses above this one. Give the last address of one page to get the next. */
    startAfter?: string;
  }): Promise<AllowlistResponse> => {
    return this.client.queryContractSmart(this.contractAddress, {
      allowlist: { limit, start_after: startAfter },
    });
  };
  /** The owner, and whom it has offered ownership. */
  ownership = async (): Promise<OwnershipResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { ownership: {} });
  };
}
/** Queries any of the three protocols, and sends it messages as `sender`. */
export interface ProtocolInterface extends ProtocolReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Adds the attached coins to the sender's stake, which must then cover from 1 to 4,294,967,295 penalties. A sender that is off duty takes the lowest free seat, or the one that it still has, from the next round. A top-up does not cancel a notice to leave. Sent by anyone, or by an allowlisted address; in attested mode, after `register_enclave`. */
  stake: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Gives notice to leave. The node stays on duty, and can be slashed, for `unbonding_rounds` after this round. Then it may `withdraw`. Sent by a node. */
  unstake: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended. */
  withdraw: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Pays out the sender's rewards, and leaves its stake. Refused if there are none. Sent by a node. */
  claim: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Names a key that may alert, commit, reveal and register an enclave for the sender, and cannot move its funds. Sent by a node. */
  setSigner: (
    {
      signer,
    }: {
      /** The key's address, in place of any earlier one. `null` removes the signer. */
      signer?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Proves an incident, in lockstep's window or in the node's own sequential slot. The `check_alert` query tells beforehand whether it would count. Sent by a node on duty or its signer, once in a round. */
  alert: (
    {
      evidence,
      node,
      vrfProof,
    }: {
      /** What the validator is to judge, in that validator's format. At most `max_evidence_bytes`. */
      evidence: Binary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The 80-byte proof of this round's order. The `vrf` order needs it, and sequential's other orders refuse it. */
      vrfProof?: HexBinary;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Commits to a choice without showing it, in commit-reveal's commit window. Sent by a node on duty or its signer, once in every round. */
  commit: (
    {
      commitment,
      node,
      round,
    }: {
      /** The 32-byte SHA-256 hash that binds the choice and a secret nonce to this chain, contract, round and node. docs/api.md has its format. */
      commitment: HexBinary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The current round's number, so that a late transaction cannot use up the next round's commit. */
      round: number;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Opens this round's commitment, in commit-reveal's reveal window. Sent by a node on duty or its signer. */
  reveal: (
    {
      action,
      node,
      nonce,
      signature,
    }: {
      /** The choice that the node committed to. */
      action: Action;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The 32 secret bytes in the commitment. In attested mode the first 8 are the big-endian height at which the enclave sealed it, which may be at most `notice_blocks` before the round opened. */
      nonce: HexBinary;
      /** In attested mode and only there: the enclave's 64-byte Ed25519 signature. It is over the hash of `lookout/reveal/v1`, the commitment and `commit_blocks` (4 big-endian bytes), hashed as a commitment's fields are. */
      signature?: HexBinary;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Names the enclave that opens a node's commitments, in attested mode, in place of any earlier one. Sent by a node or its signer, or by anyone for itself before it stakes. */
  registerEnclave: (
    {
      attestation,
      node,
    }: {
      /** The enclave's attestation document, in the verifier's format and of up to 16,384 bytes. It must be for this chain, contract and node, and for the current checkpoint. */
      attestation: Binary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Settles what is due, and otherwise changes nothing. Sent by anyone. */
  settle: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Adds the attached coins to the pool that pays the bounty. Sent by anyone. */
  fund: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Delivers a notice that a subscriber failed to take, or that was held back. Sent by anyone. */
  retryNotice: (
    {
      round,
      subscriber,
    }: {
      /** The round whose alert the notice tells of. */
      round: number;
      /** The contract to call. The `undelivered` query must list it for that round. */
      subscriber: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Takes funds from the pool, short of the bounty of an open round. Sent by the owner. */
  withdrawPool: (
    {
      amount,
      recipient,
    }: {
      /** How much to take. Above 0, and at most `pool` less `promised` in the `funds` query. */
      amount: Uint128;
      /** Who receives the coins. Defaults to the owner. */
      recipient?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Changes who may take a seat, by up to 100 addresses. Nodes on duty keep their seats. Refused if entry is open. Sent by the owner. */
  updateAllowlist: (
    {
      add,
      remove,
    }: {
      /** Addresses that may take a seat from now on. Defaults to none. */
      add?: string[];
      /** Addresses that no longer may. None of them may be in `add` too. Defaults to none. */
      remove?: string[];
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher limit, takes effect from the next round. Sent by the owner. */
  addSubscriber: (
    {
      address,
      gasLimit,
    }: {
      /** A contract that takes the `lookout_alert` message. There can be 8 subscribers. */
      address: string;
      /** The most gas that one notice may use. At least 1, and all subscribers' limits add up to at most 3,000,000. */
      gasLimit: number;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Stops notifying a contract. Sent by the owner. */
  removeSubscriber: (
    {
      address,
    }: {
      /** A contract that the `subscribers` query lists. */
      address: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Names a later block for new enclaves to start from, in attested mode. Registered enclaves are not affected. Sent by the owner, who must do so within each trusting period. */
  moveCheckpoint: (
    {
      checkpoint,
    }: {
      /** A block after the current checkpoint, and not in the future. The contract cannot check its hash. */
      checkpoint: Checkpoint;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
  proposeOwner: (
    {
      owner,
    }: {
      /** Who may accept, in place of any earlier offer. `null` takes the offer back. */
      owner?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Completes a transfer of ownership. Sent by the proposed owner. */
  acceptOwner: (fee_?: number | StdFee | "auto", memo_?: string, funds_?: Coin[]) => Promise<ExecuteResult>;
  /** Does what `msg` does, but keeps the notices that it raises for `retry_notice`, so that no subscriber can make it fail. Sent by whoever may send `msg`. Version 0.1.0 lacks it. */
  withoutNotices: (
    {
      msg,
    }: {
      /** Any other message, with the coins that it takes. A `retry_notice` here still calls the subscriber that it names. */
      msg: ExecuteMsg;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
}
/** Queries any of the three protocols, and sends it messages as `sender`. */
export class ProtocolClient extends ProtocolQueryClient implements ProtocolInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.stake = this.stake.bind(this);
    this.unstake = this.unstake.bind(this);
    this.withdraw = this.withdraw.bind(this);
    this.claim = this.claim.bind(this);
    this.setSigner = this.setSigner.bind(this);
    this.alert = this.alert.bind(this);
    this.commit = this.commit.bind(this);
    this.reveal = this.reveal.bind(this);
    this.registerEnclave = this.registerEnclave.bind(this);
    this.settle = this.settle.bind(this);
    this.fund = this.fund.bind(this);
    this.retryNotice = this.retryNotice.bind(this);
    this.withdrawPool = this.withdrawPool.bind(this);
    this.updateAllowlist = this.updateAllowlist.bind(this);
    this.addSubscriber = this.addSubscriber.bind(this);
    this.removeSubscriber = this.removeSubscriber.bind(this);
    this.moveCheckpoint = this.moveCheckpoint.bind(this);
    this.proposeOwner = this.proposeOwner.bind(this);
    this.acceptOwner = this.acceptOwner.bind(this);
    this.withoutNotices = this.withoutNotices.bind(this);
  }
  /** Adds the attached coins to the sender's stake, which must then cover from 1 to 4,294,967,295 penalties. A sender that is off duty takes the lowest free seat, or the one that it still has, from the next round. A top-up does not cancel a notice to leave. Sent by anyone, or by an allowlisted address; in attested mode, after `register_enclave`. */
  stake = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { stake: {} }, fee_, memo_, funds_);
  };
  /** Gives notice to leave. The node stays on duty, and can be slashed, for `unbonding_rounds` after this round. Then it may `withdraw`. Sent by a node. */
  unstake = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { unstake: {} }, fee_, memo_, funds_);
  };
  /** Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended. */
  withdraw = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { withdraw: {} },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Pays out the sender's rewards, and leaves its stake. Refused if there are none. Sent by a node. */
  claim = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { claim: {} }, fee_, memo_, funds_);
  };
  /** Names a key that may alert, commit, reveal and register an enclave for the sender, and cannot move its funds. Sent by a node. */
  setSigner = async (
    {
      signer,
    }: {
      /** The key's address, in place of any earlier one. `null` removes the signer. */
      signer?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { set_signer: { signer } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Proves an incident, in lockstep's window or in the node's own sequential slot. The `check_alert` query tells beforehand whether it would count. Sent by a node on duty or its signer, once in a round. */
  alert = async (
    {
      evidence,
      node,
      vrfProof,
    }: {
      /** What the validator is to judge, in that validator's format. At most `max_evidence_bytes`. */
      evidence: Binary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The 80-byte proof of this round's order. The `vrf` order needs it, and sequential's other orders refuse it. */
      vrfProof?: HexBinary;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { alert: { evidence, node, vrf_proof: vrfProof } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Commits to a choice without showing it, in commit-reveal's commit window. Sent by a node on duty or its signer, once in every round. */
  commit = async (
    {
      commitment,
      node,
      round,
    }: {
      /** The 32-byte SHA-256 hash that binds the choice and a secret nonce to this chain, contract, round and node. docs/api.md has its format. */
      commitment: HexBinary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The current round's number, so that a late transaction cannot use up the next round's commit. */
      round: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { commit: { commitment, node, round } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Opens this round's commitment, in commit-reveal's reveal window. Sent by a node on duty or its signer. */
  reveal = async (
    {
      action,
      node,
      nonce,
      signature,
    }: {
      /** The choice that the node committed to. */
      action: Action;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
      /** The 32 secret bytes in the commitment. In attested mode the first 8 are the big-endian height at which the enclave sealed it, which may be at most `notice_blocks` before the round opened. */
      nonce: HexBinary;
      /** In attested mode and only there: the enclave's 64-byte Ed25519 signature. It is over the hash of `lookout/reveal/v1`, the commitment and `commit_blocks` (4 big-endian bytes), hashed as a commitment's fields are. */
      signature?: HexBinary;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { reveal: { action, node, nonce, signature } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Names the enclave that opens a node's commitments, in attested mode, in place of any earlier one. Sent by a node or its signer, or by anyone for itself before it stakes. */
  registerEnclave = async (
    {
      attestation,
      node,
    }: {
      /** The enclave's attestation document, in the verifier's format and of up to 16,384 bytes. It must be for this chain, contract and node, and for the current checkpoint. */
      attestation: Binary;
      /** The node that a signer acts for. Defaults to the sender. */
      node?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { register_enclave: { attestation, node } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Settles what is due, and otherwise changes nothing. Sent by anyone. */
  settle = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { settle: {} }, fee_, memo_, funds_);
  };
  /** Adds the attached coins to the pool that pays the bounty. Sent by anyone. */
  fund = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(this.sender, this.contractAddress, { fund: {} }, fee_, memo_, funds_);
  };
  /** Delivers a notice that a subscriber failed to take, or that was held back. Sent by anyone. */
  retryNotice = async (
    {
      round,
      subscriber,
    }: {
      /** The round whose alert the notice tells of. */
      round: number;
      /** The contract to call. The `undelivered` query must list it for that round. */
      subscriber: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { retry_notice: { round, subscriber } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Takes funds from the pool, short of the bounty of an open round. Sent by the owner. */
  withdrawPool = async (
    {
      amount,
      recipient,
    }: {
      /** How much to take. Above 0, and at most `pool` less `promised` in the `funds` query. */
      amount: Uint128;
      /** Who receives the coins. Defaults to the owner. */
      recipient?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { withdraw_pool: { amount, recipient } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Changes who may take a seat, by up to 100 addresses. Nodes on duty keep their seats. Refused if entry is open. Sent by the owner. */
  updateAllowlist = async (
    {
      add,
      remove,
    }: {
      /** Addresses that may take a seat from now on. Defaults to none. */
      add?: string[];
      /** Addresses that no longer may. None of them may be in `add` too. Defaults to none. */
      remove?: string[];
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { update_allowlist: { add, remove } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher limit, takes effect from the next round. Sent by the owner. */
  addSubscriber = async (
    {
      address,
      gasLimit,
    }: {
      /** A contract that takes the `lookout_alert` message. There can be 8 subscribers. */
      address: string;
      /** The most gas that one notice may use. At least 1, and all subscribers' limits add up to at most 3,000,000. */
      gasLimit: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { add_subscriber: { address, gas_limit: gasLimit } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Stops notifying a contract. Sent by the owner. */
  removeSubscriber = async (
    {
      address,
    }: {
      /** A contract that the `subscribers` query lists. */
      address: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { remove_subscriber: { address } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Names a later block for new enclaves to start from, in attested mode. Registered enclaves are not affected. Sent by the owner, who must do so within each trusting period. */
  moveCheckpoint = async (
    {
      checkpoint,
    }: {
      /** A block after the current checkpoint, and not in the future. The contract cannot check its hash. */
      checkpoint: Checkpoint;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { move_checkpoint: { checkpoint } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Offers ownership, or with `null` takes the offer back. Sent by the owner. */
  proposeOwner = async (
    {
      owner,
    }: {
      /** Who may accept, in place of any earlier offer. `null` takes the offer back. */
      owner?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { propose_owner: { owner } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Completes a transfer of ownership. Sent by the proposed owner. */
  acceptOwner = async (
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { accept_owner: {} },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Does what `msg` does, but keeps the notices that it raises for `retry_notice`, so that no subscriber can make it fail. Sent by whoever may send `msg`. Version 0.1.0 lacks it. */
  withoutNotices = async (
    {
      msg,
    }: {
      /** Any other message, with the coins that it takes. A `retry_notice` here still calls the subscriber that it names. */
      msg: ExecuteMsg;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { without_notices: { msg } },
      fee_,
      memo_,
      funds_,
    );
  };
}
