export type * from "../../../../client/src/generated/Lockstep.types.js";
