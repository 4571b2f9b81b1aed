export * from "../../../../client/src/generated/Guardian.client.js";
