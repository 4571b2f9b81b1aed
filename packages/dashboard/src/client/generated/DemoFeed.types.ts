export type * from "../../../../client/src/generated/DemoFeed.types.js";
