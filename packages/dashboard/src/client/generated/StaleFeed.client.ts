export * from "../../../../client/src/generated/StaleFeed.client.js";
