export type * from "../../../../client/src/generated/Guardian.types.js";
