export * from "../../../../client/src/generated/DemoMarket.client.js";
