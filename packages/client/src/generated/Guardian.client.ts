// Generated from schema/ by `npm run generate`. Do not edit.

import type { ICosmWasmClient, ISigningCosmWasmClient, ExecuteResult } from "../base.js";
import type { StdFee } from "@cosmjs/amino";
import type {
  CosmosMsgForEmpty,
  BankMsg,
  Uint256,
  Binary,
  WasmMsg,
  InstantiateMsg,
  Action,
  Coin,
  Empty,
  AnyMsg,
  ExecuteMsg,
  Cause,
  Onset,
  Timestamp,
  Uint64,
  Notice,
  Incident,
  QueryMsg,
  MigrateMsg,
  Addr,
  ConfigResponse,
  Source,
  IncidentResponse,
  Dismissal,
  Run,
  OutlookResponse,
  Failure,
  Outlook,
  OwnershipResponse,
  StatusResponse,
} from "./Guardian.types.js";
/** Queries a guardian contract. */
export interface GuardianReadOnlyInterface {
  contractAddress: string;
  /** The terms and the actions. */
  config: () => Promise<ConfigResponse>;
  /** The incident that acted last, and the actions that can be run again. */
  status: () => Promise<StatusResponse>;
  /** What is recorded of one incident. */
  incident: ({
    id,
  }: {
    /** The incident's id, or `missing reveals` for the fail-safe. */
    id: string;
  }) => Promise<IncidentResponse>;
  /** What a reporter can do now: which of its incidents would act, and what can be run again. */
  outlook: ({
    incidents,
  }: {
    /** Up to 32, as the validator gave them. They are taken on trust. */
    incidents: Incident[];
  }) => Promise<OutlookResponse>;
  /** The owner, and whom it has offered ownership. */
  ownership: () => Promise<OwnershipResponse>;
}
/** Queries a guardian contract. */
export class GuardianQueryClient implements GuardianReadOnlyInterface {
  client: ICosmWasmClient;
  contractAddress: string;
  constructor(client: ICosmWasmClient, contractAddress: string) {
    this.client = client;
    this.contractAddress = contractAddress;
    this.config = this.config.bind(this);
    this.status = this.status.bind(this);
    this.incident = this.incident.bind(this);
    this.outlook = this.outlook.bind(this);
    this.ownership = this.ownership.bind(this);
  }
  /** The terms and the actions. */
  config = async (): Promise<ConfigResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { config: {} });
  };
  /** The incident that acted last, and the actions that can be run again. */
  status = async (): Promise<StatusResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { status: {} });
  };
  /** What is recorded of one incident. */
  incident = async ({
    id,
  }: {
    /** The incident's id, or `missing reveals` for the fail-safe. */
    id: string;
  }): Promise<IncidentResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { incident: { id } });
  };
  /** What a reporter can do now: which of its incidents would act, and what can be run again. */
  outlook = async ({
    incidents,
  }: {
    /** Up to 32, as the validator gave them. They are taken on trust. */
    incidents: Incident[];
  }): Promise<OutlookResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { outlook: { incidents } });
  };
  /** The owner, and whom it has offered ownership. */
  ownership = async (): Promise<OwnershipResponse> => {
    return this.client.queryContractSmart(this.contractAddress, { ownership: {} });
  };
}
/** Queries a guardian contract, and sends it messages as `sender`. */
export interface GuardianInterface extends GuardianReadOnlyInterface {
  contractAddress: string;
  sender: string;
  /** Proves an incident, and runs the actions that are due for it. Refused if there are none. A new id or a later onset acts at once, and the same one again after `cooldown_blocks` unless the guardian has `proves_past`. Until then only failed actions run. It earns nothing. Sent by anyone, in any block. */
  report: (
    {
      evidence,
    }: {
      /** What the protocol's validator is to judge, as in an alert. At most the protocol's `max_evidence_bytes`. */
      evidence: Binary;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Runs an action again that failed, with all of the transaction's gas. If it fails again, so does this message, with the target's own error. That is possible until the action succeeds, the incident is dismissed or acts again, the actions change, or `retry_blocks` is over. Sent by anyone. */
  retry: (
    {
      action,
      id,
    }: {
      /** The name of an action that `status` lists as failed for that id. */
      action: string;
      /** The incident's id, or `missing reveals` for the fail-safe. */
      id: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Runs actions, and then always fails so that nothing changes. The error holds JSON whose `actions` give each one's `name`, `error`, `gas_used`, `calls` and `attributes`. Sent by anyone, usually as a simulation. */
  rehearse: (
    {
      action,
    }: {
      /** Runs only the action of this name, without its gas limit. If it fails, the error is the target's own. `null` runs them all. */
      action?: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Runs the actions that are due for the notice, and succeeds if there are none. Sent by the protocol. */
  lookoutAlert: (
    {
      cause,
      incident,
      round,
    }: {
      /** Why it was raised. Act on both causes, since a briber can pay nodes to be absent. */
      cause: Cause;
      /** The round's first proven incident; `null` for missing reveals. */
      incident?: Incident;
      /** The number of the round that raised the alert. */
      round: number;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Ends an incident: its onsets so far act no more, and its failed actions cannot be run again. A later onset still acts. Send it before reopening, or a late notice can pause again. Sent by the owner. */
  dismiss: (
    {
      id,
    }: {
      /** The incident's id, or `missing reveals` for the fail-safe. */
      id: string;
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Replaces the actions. Those that failed before cannot be run again. Sent by the owner. */
  setActions: (
    {
      actions,
    }: {
      /** Up to 16, within the same bounds as at instantiation. With none, the guardian does nothing. */
      actions: Action[];
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Sends messages as the guardian, for whatever else its roles allow. Sent by the owner, or by the guardian itself to make one call of an action's messages. */
  send: (
    {
      msgs,
    }: {
      /** Any messages, which are sent in order and succeed or fail together. */
      msgs: CosmosMsgForEmpty[];
    },
    fee_?: number | StdFee | "auto",
    memo_?: string,
    funds_?: Coin[],
  ) => Promise<ExecuteResult>;
  /** Calls itself, and so fails unless the chain allows that much more depth. Sent by the guardian itself, for `spare_depth`. */
  descend: (
    {
      levels,
    }: {
      /** How many calls are still to be made, each within the last. */
      levels: number;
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
}
/** Queries a guardian contract, and sends it messages as `sender`. */
export class GuardianClient extends GuardianQueryClient implements GuardianInterface {
  client: ISigningCosmWasmClient;
  sender: string;
  contractAddress: string;
  constructor(client: ISigningCosmWasmClient, sender: string, contractAddress: string) {
    super(client, contractAddress);
    this.client = client;
    this.sender = sender;
    this.contractAddress = contractAddress;
    this.report = this.report.bind(this);
    this.retry = this.retry.bind(this);
    this.rehearse = this.rehearse.bind(this);
    this.lookoutAlert = this.lookoutAlert.bind(this);
    this.dismiss = this.dismiss.bind(this);
    this.setActions = this.setActions.bind(this);
    this.send = this.send.bind(this);
    this.descend = this.descend.bind(this);
    this.proposeOwner = this.proposeOwner.bind(this);
    this.acceptOwner = this.acceptOwner.bind(this);
  }
  /** Proves an incident, and runs the actions that are due for it. Refused if there are none. A new id or a later onset acts at once, and the same one again after `cooldown_blocks` unless the guardian has `proves_past`. Until then only failed actions run. It earns nothing. Sent by anyone, in any block. */
  report = async (
    {
      evidence,
    }: {
      /** What the protocol's validator is to judge, as in an alert. At most the protocol's `max_evidence_bytes`. */
      evidence: Binary;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { report: { evidence } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Runs an action again that failed, with all of the transaction's gas. If it fails again, so does this message, with the target's own error. That is possible until the action succeeds, the incident is dismissed or acts again, the actions change, or `retry_blocks` is over. Sent by anyone. */
  retry = async (
    {
      action,
      id,
    }: {
      /** The name of an action that `status` lists as failed for that id. */
      action: string;
      /** The incident's id, or `missing reveals` for the fail-safe. */
      id: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { retry: { action, id } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Runs actions, and then always fails so that nothing changes. The error holds JSON whose `actions` give each one's `name`, `error`, `gas_used`, `calls` and `attributes`. Sent by anyone, usually as a simulation. */
  rehearse = async (
    {
      action,
    }: {
      /** Runs only the action of this name, without its gas limit. If it fails, the error is the target's own. `null` runs them all. */
      action?: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { rehearse: { action } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Runs the actions that are due for the notice, and succeeds if there are none. Sent by the protocol. */
  lookoutAlert = async (
    {
      cause,
      incident,
      round,
    }: {
      /** Why it was raised. Act on both causes, since a briber can pay nodes to be absent. */
      cause: Cause;
      /** The round's first proven incident; `null` for missing reveals. */
      incident?: Incident;
      /** The number of the round that raised the alert. */
      round: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { lookout_alert: { cause, incident, round } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Ends an incident: its onsets so far act no more, and its failed actions cannot be run again. A later onset still acts. Send it before reopening, or a late notice can pause again. Sent by the owner. */
  dismiss = async (
    {
      id,
    }: {
      /** The incident's id, or `missing reveals` for the fail-safe. */
      id: string;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { dismiss: { id } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Replaces the actions. Those that failed before cannot be run again. Sent by the owner. */
  setActions = async (
    {
      actions,
    }: {
      /** Up to 16, within the same bounds as at instantiation. With none, the guardian does nothing. */
      actions: Action[];
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { set_actions: { actions } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Sends messages as the guardian, for whatever else its roles allow. Sent by the owner, or by the guardian itself to make one call of an action's messages. */
  send = async (
    {
      msgs,
    }: {
      /** Any messages, which are sent in order and succeed or fail together. */
      msgs: CosmosMsgForEmpty[];
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { send: { msgs } },
      fee_,
      memo_,
      funds_,
    );
  };
  /** Calls itself, and so fails unless the chain allows that much more depth. Sent by the guardian itself, for `spare_depth`. */
  descend = async (
    {
      levels,
    }: {
      /** How many calls are still to be made, each within the last. */
      levels: number;
    },
    fee_: number | StdFee | "auto" = "auto",
    memo_?: string,
    funds_?: Coin[],
  ): Promise<ExecuteResult> => {
    return await this.client.execute(
      this.sender,
      this.contractAddress,
      { descend: { levels } },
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
}
