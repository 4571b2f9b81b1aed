export type * from "../../../../client/src/generated/Payroll.types.js";
