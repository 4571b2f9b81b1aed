export * from "../../../../client/src/generated/CircuitBreaker.client.js";
