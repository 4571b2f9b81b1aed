export * from "../../../../client/src/generated/NitroVerifier.client.js";
