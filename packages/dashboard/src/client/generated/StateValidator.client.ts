export * from "../../../../client/src/generated/StateValidator.client.js";
