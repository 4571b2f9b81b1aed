export * from "../../../../client/src/generated/Payroll.client.js";
