export type * from "../../../../client/src/generated/Sequential.types.js";
