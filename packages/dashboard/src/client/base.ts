export type * from "../../../client/src/base.js";
