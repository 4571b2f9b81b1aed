export type * from "../../../../client/src/generated/NitroVerifier.types.js";
