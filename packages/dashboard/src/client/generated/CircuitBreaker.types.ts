export type * from "../../../../client/src/generated/CircuitBreaker.types.js";
