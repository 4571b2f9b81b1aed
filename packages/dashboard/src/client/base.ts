// What the generated clients need of a connection. CosmJS's two clients are these.
import type { CosmWasmClient, SigningCosmWasmClient } from "@cosmjs/cosmwasm";

export type ICosmWasmClient = Pick<CosmWasmClient, "queryContractSmart">;
export type ISigningCosmWasmClient = Pick<SigningCosmWasmClient, "queryContractSmart" | "execute">;
