// What the generated clients need of a connection. CosmJS's two clients are these.
import type { CosmWasmClient, SigningCosmWasmClient } from "@cosmjs/cosmwasm";

export type { ExecuteResult } from "@cosmjs/cosmwasm";

/** What a query client needs: the result of `connect`, or any `CosmWasmClient`. */
export type ICosmWasmClient = Pick<CosmWasmClient, "queryContractSmart">;
/** What a signing client needs: the `client` of `connectSigner`, or any `SigningCosmWasmClient`. */
export type ISigningCosmWasmClient = Pick<SigningCosmWasmClient, "queryContractSmart" | "execute">;
