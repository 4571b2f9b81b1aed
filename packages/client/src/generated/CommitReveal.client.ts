// Generated from schema/ by `npm run generate`. Do not edit.

export {
  ProtocolClient as CommitRevealClient,
  ProtocolQueryClient as CommitRevealQueryClient,
} from "./Protocol.client.js";
export type {
  ProtocolInterface as CommitRevealInterface,
  ProtocolReadOnlyInterface as CommitRevealReadOnlyInterface,
} from "./Protocol.client.js";
