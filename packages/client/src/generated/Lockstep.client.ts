// Generated from schema/ by `npm run generate`. Do not edit.

export {
  ProtocolClient as LockstepClient,
  ProtocolQueryClient as LockstepQueryClient,
} from "./Protocol.client.js";
export type {
  ProtocolInterface as LockstepInterface,
  ProtocolReadOnlyInterface as LockstepReadOnlyInterface,
} from "./Protocol.client.js";
