// The settings of a signing connection.

/** `eth_secp256k1` is the type of Injective's wallets. One secret has another address for each type. */
export type KeyType = "secp256k1" | "eth_secp256k1";

/** On Injective none is needed. Other chains need `gasPrice`. */
export interface SignerOptions {
  /** What a unit of gas costs, such as `"0.025uatom"`. On Injective it defaults to `"160000000inj"`. */
  gasPrice?: string;
  /** The chain that you mean. With it, an endpoint of any other is refused before anything is signed. */
  chainId?: string;
  /** What the chain's addresses begin with, such as `"inj"`. By default the chain is asked. */
  prefix?: string;
  /** The type of a phrase or a hex key: by default `eth_secp256k1` on Injective, and `secp256k1` elsewhere. */
  keyType?: KeyType;
  /** For a phrase: by default `m/44'/60'/0'/0/0` for `eth_secp256k1`, and `m/44'/118'/0'/0/0` otherwise. */
  derivationPath?: string;
  /**
   * The chain's protobuf name for an `eth_secp256k1` public key: by default Injective's there, and that of
   * cosmos/evm elsewhere. A chain built on Ethermint needs `"/ethermint.crypto.v1.ethsecp256k1.PubKey"`.
   */
  publicKeyType?: string;
  /** How often to ask whether a transaction is in a block; 500 by default. */
  broadcastPollIntervalMs?: number;
  /** How long to wait for that; 60,000 by default. A transaction may still land afterwards. */
  broadcastTimeoutMs?: number;
}
