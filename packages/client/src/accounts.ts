// Reading accounts, which CosmJS cannot do on chains with Ethereum's keys.
import { accountFromAny, type Account } from "@cosmjs/stargate";
import { BinaryReader } from "cosmjs-types/binary";
import { BaseAccount } from "cosmjs-types/cosmos/auth/v1beta1/auth";
import type { Any } from "cosmjs-types/google/protobuf/any";

/** The only name under which CosmJS knows an `eth_secp256k1` public key. */
export const EVM_PUBLIC_KEY = "/cosmos.evm.crypto.v1.ethsecp256k1.PubKey";

/** How many times each kind of account wraps a `BaseAccount`, always as its first field. */
const WRAPPINGS = [
  { name: /\.BaseAccount$/, depth: 0 },
  { name: /\.(Eth|Module|BaseVesting)Account$/, depth: 1 },
  { name: /\.(\w+Vesting|PermanentLocked)Account$/, depth: 2 },
];

/** CosmJS's `accountParser`, extended to `EthAccount`s and to each chain's name for their keys. */
export function accountParser(account: Any): Account {
  const depth = WRAPPINGS.find(({ name }) => name.test(account.typeUrl))?.depth;
  if (depth === undefined) return accountFromAny(account);
  const base = BaseAccount.decode(unwrap(account.value, depth));
  if (base.pubKey?.typeUrl.endsWith(".ethsecp256k1.PubKey")) base.pubKey.typeUrl = EVM_PUBLIC_KEY;
  return accountFromAny({ typeUrl: BaseAccount.typeUrl, value: BaseAccount.encode(base).finish() });
}

function unwrap(message: Uint8Array, depth: number): Uint8Array {
  if (depth === 0) return message;
  const reader = new BinaryReader(message);
  const [field] = reader.tag();
  if (field !== 1) throw new Error("The endpoint sent an account that holds no BaseAccount.");
  return unwrap(reader.bytes(), depth - 1);
}
