// One account of a wallet, with its public key under the name that the chain knows.
import { rawEthSecp256k1PubkeyToRawAddress } from "@cosmjs/amino";
import { toBech32 } from "@cosmjs/encoding";
import type { AccountData, OfflineDirectSigner } from "@cosmjs/proto-signing";
import { PubKey } from "cosmjs-types/cosmos/crypto/secp256k1/keys";
import { AuthInfo, type SignDoc } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import type { Any } from "cosmjs-types/google/protobuf/any";
import type { Chain } from "./chain.js";

/** The wallet stays in a closure, so that logging a client shows no private key. */
export interface Signer extends OfflineDirectSigner {
  address: string;
  publicKey: Any;
}

export async function signerOf(wallet: OfflineDirectSigner, chain: Chain): Promise<Signer> {
  const account = await firstAccount(wallet, chain.prefix);
  const { address, pubkey } = account;
  const typeUrl = isEthereum(account, chain.prefix) ? chain.publicKeyType : PubKey.typeUrl;
  const publicKey = { typeUrl, value: PubKey.encode({ key: pubkey }).finish() };
  return {
    address,
    publicKey,
    // CosmJS refuses an algorithm that it does not know, and the name that it picks is replaced anyway.
    getAccounts: () => Promise.resolve([{ address, pubkey, algo: "secp256k1" }]),
    signDirect: (sender, document) => wallet.signDirect(sender, withPublicKey(document, publicKey)),
  };
}

async function firstAccount(wallet: OfflineDirectSigner, prefix: string): Promise<AccountData> {
  const [account] = await wallet.getAccounts();
  if (!account) throw new Error("The wallet has no account. Unlock it, and enable it for this chain.");
  // In bech32 the last "1" ends the prefix.
  if (account.address.slice(0, account.address.lastIndexOf("1")) === prefix) return account;
  const mismatch = `The wallet's address is ${account.address}, and this chain's begin with "${prefix}".`;
  throw new Error(`${mismatch} Ask the wallet for this chain's signer, or check the RPC address.`);
}

/** Wallets disagree about what `algo` says for such a key, but its address shows it. */
function isEthereum({ address, pubkey }: AccountData, prefix: string): boolean {
  return toBech32(prefix, rawEthSecp256k1PubkeyToRawAddress(pubkey)) === address;
}

function withPublicKey(document: SignDoc, publicKey: Any): SignDoc {
  const authInfo = AuthInfo.decode(document.authInfoBytes);
  const signerInfos = authInfo.signerInfos.map((info) => ({ ...info, publicKey }));
  return { ...document, authInfoBytes: AuthInfo.encode({ ...authInfo, signerInfos }).finish() };
}
