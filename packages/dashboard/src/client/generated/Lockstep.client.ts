export * from "../../../../client/src/generated/Lockstep.client.js";
