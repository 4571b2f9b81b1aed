export * from "../../../../client/src/generated/Sequential.client.js";
