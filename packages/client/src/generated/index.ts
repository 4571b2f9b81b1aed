// Generated from schema/ by `npm run generate`. Do not edit.

export * from "./CircuitBreaker.client.js";
export type * as CircuitBreaker from "./CircuitBreaker.types.js";
export type { Notice } from "./CircuitBreaker.types.js";

export * from "./CommitReveal.client.js";
export type * as CommitReveal from "./CommitReveal.types.js";

export * from "./DemoFeed.client.js";
export type * as DemoFeed from "./DemoFeed.types.js";
export type {
  Decimal,
  Int64,
  Price,
  PriceFeed,
  PriceFeedResponse,
  ReferenceData,
  Uint256,
} from "./DemoFeed.types.js";

export * from "./DemoMarket.client.js";
export type * as DemoMarket from "./DemoMarket.types.js";

export * from "./Guardian.client.js";
export type * as Guardian from "./Guardian.types.js";
export type {
  AnyMsg,
  BankMsg,
  Coin,
  CosmosMsgForEmpty,
  Dismissal,
  Empty,
  Failure,
  IncidentResponse,
  Outlook,
  OutlookResponse,
  Run,
  WasmMsg,
} from "./Guardian.types.js";

export * from "./Lockstep.client.js";
export type * as Lockstep from "./Lockstep.types.js";
export type { InstantiateMsg } from "./Lockstep.types.js";

export * from "./NitroVerifier.client.js";
export type * as NitroVerifier from "./NitroVerifier.types.js";
export type { AssuranceResponse, Attestation, Measurement } from "./NitroVerifier.types.js";

export * from "./Payroll.client.js";
export type * as Payroll from "./Payroll.types.js";
export type { Account, AccountResponse, AccountsResponse } from "./Payroll.types.js";

export * from "./PriceDeviation.client.js";
export type * as PriceDeviation from "./PriceDeviation.types.js";
export type { Feed, Verdict } from "./PriceDeviation.types.js";

export * from "./Sequential.client.js";
export type * as Sequential from "./Sequential.types.js";

export * from "./StaleFeed.client.js";
export type * as StaleFeed from "./StaleFeed.types.js";
export type { EvidenceResponse } from "./StaleFeed.types.js";

export * from "./StateValidator.client.js";
export type * as StateValidator from "./StateValidator.types.js";
export type {
  Anchor,
  AnchorsResponse,
  ClientResponse,
  Comparison,
  Condition,
  Encoding,
  Freeze,
  KeyPart,
  Nature,
  Reading,
  Redstone,
  Step,
  Term,
  Terms,
  Test,
  Text,
  Timing,
  Validator,
  ValidatorsResponse,
} from "./StateValidator.types.js";

export * from "./Protocol.client.js";
export type * as Protocol from "./Protocol.types.js";
export type {
  Action,
  Addr,
  Alert,
  AlertsResponse,
  AllowlistResponse,
  AttestedRules,
  Binary,
  Cause,
  CheckAlertResponse,
  Checkpoint,
  CheckpointResponse,
  CommitRevealRules,
  CommitmentResponse,
  ConfigResponse,
  Enclave,
  EnclaveResponse,
  ExecuteMsg,
  ExecuteMsg1,
  FundsResponse,
  HexBinary,
  Incident,
  Int256,
  LockstepRules,
  MigrateMsg,
  Node,
  NodeResponse,
  NodeStatus,
  NodesResponse,
  Onset,
  Order,
  OwnershipResponse,
  Params,
  Payoff,
  PayoffsResponse,
  Payout,
  Phase,
  PhaseWindow,
  PublishedCommitment,
  QueryMsg,
  RefusalCode,
  Resistance,
  ResistanceResponse,
  RoundResponse,
  Rules,
  SequentialRules,
  Settlement,
  Slot,
  SlotsResponse,
  Subscriber,
  SubscribersResponse,
  Timestamp,
  Uint128,
  Uint64,
  UndeliveredResponse,
  Window,
} from "./Protocol.types.js";
