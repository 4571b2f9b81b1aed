export type * from "../../../../client/src/generated/StaleFeed.types.js";
