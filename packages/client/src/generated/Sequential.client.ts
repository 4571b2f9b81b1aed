// Generated from schema/ by `npm run generate`. Do not edit.

export {
  ProtocolClient as SequentialClient,
  ProtocolQueryClient as SequentialQueryClient,
} from "./Protocol.client.js";
export type {
  ProtocolInterface as SequentialInterface,
  ProtocolReadOnlyInterface as SequentialReadOnlyInterface,
} from "./Protocol.client.js";
