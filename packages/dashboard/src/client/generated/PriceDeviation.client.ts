export * from "../../../../client/src/generated/PriceDeviation.client.js";
