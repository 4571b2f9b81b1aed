export type * from "../../../../client/src/generated/StateValidator.types.js";
