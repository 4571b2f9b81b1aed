// A typed client for each contract. The three protocols take the same messages and queries, so any of
// their clients serves all three.
export { CircuitBreakerClient, CircuitBreakerQueryClient } from "./generated/CircuitBreaker.client";
export { CommitRevealClient, CommitRevealQueryClient } from "./generated/CommitReveal.client";
export { DemoFeedClient, DemoFeedQueryClient } from "./generated/DemoFeed.client";
export { DemoMarketClient, DemoMarketQueryClient } from "./generated/DemoMarket.client";
export { GuardianClient, GuardianQueryClient } from "./generated/Guardian.client";
export { LockstepClient, LockstepQueryClient } from "./generated/Lockstep.client";
export { NitroVerifierQueryClient } from "./generated/NitroVerifier.client";
export { PayrollClient, PayrollQueryClient } from "./generated/Payroll.client";
export { PriceDeviationQueryClient } from "./generated/PriceDeviation.client";
export { SequentialClient, SequentialQueryClient } from "./generated/Sequential.client";
export { StaleFeedQueryClient } from "./generated/StaleFeed.client";
export { StateValidatorClient, StateValidatorQueryClient } from "./generated/StateValidator.client";

export type * from "./generated/Lockstep.types";
// Some of these contracts' types have the names of the protocols'.
export type * as Guardian from "./generated/Guardian.types";
export type * as Payroll from "./generated/Payroll.types";
export type * as StateValidator from "./generated/StateValidator.types";
export type { ICosmWasmClient, ISigningCosmWasmClient } from "./base";
