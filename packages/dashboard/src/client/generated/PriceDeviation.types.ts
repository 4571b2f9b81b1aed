export type * from "../../../../client/src/generated/PriceDeviation.types.js";
