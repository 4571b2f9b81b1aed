export { accountParser } from "./accounts.js";
export { commitmentHash, randomNonce, type Opening } from "./commitment.js";
export { connect } from "./connect.js";
export * from "./contracts.js";
export { findEvent, parseEvents, type EventOf, type WithEvents } from "./events.js";
export type * from "./generated/events.js";
export { connectSigner, type Connection } from "./signing/connect.js";
export type { KeyType, SignerOptions } from "./signing/options.js";
