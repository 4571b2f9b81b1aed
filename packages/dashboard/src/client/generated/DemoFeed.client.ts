export * from "../../../../client/src/generated/DemoFeed.client.js";
