// What a deployment's validator watches, and whether that holds now.
export { Conditions } from "./Conditions";
export { conditionsReader } from "./reader";
export type { Finding, Watched } from "./watched";
