export type * from "../../../../client/src/generated/CommitReveal.types.js";
