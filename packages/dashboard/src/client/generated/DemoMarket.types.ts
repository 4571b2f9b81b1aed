export type * from "../../../../client/src/generated/DemoMarket.types.js";
