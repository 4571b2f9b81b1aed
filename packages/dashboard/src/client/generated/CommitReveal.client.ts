export * from "../../../../client/src/generated/CommitReveal.client.js";
