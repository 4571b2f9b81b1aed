// A wallet from a phrase or a hex key. The libraries' errors can quote a secret, so none is passed on.
import { Bip39, EnglishMnemonic, Slip10, Slip10Curve, stringToPath, type HdPath } from "@cosmjs/crypto";
import { fromHex } from "@cosmjs/encoding";
import {
  DirectEthSecp256k1Wallet,
  DirectSecp256k1Wallet,
  type OfflineDirectSigner,
} from "@cosmjs/proto-signing";
import type { Chain } from "./chain.js";

const KEY_TYPES = {
  secp256k1: { wallet: DirectSecp256k1Wallet, path: "m/44'/118'/0'/0/0" },
  eth_secp256k1: { wallet: DirectEthSecp256k1Wallet, path: "m/44'/60'/0'/0/0" },
};
const PHRASE_LENGTHS = [12, 15, 18, 21, 24];

export async function walletOf(
  secret: string,
  { keyType, prefix }: Chain,
  path?: string,
): Promise<OfflineDirectSigner> {
  if (!Object.hasOwn(KEY_TYPES, keyType)) throw new Error('keyType must be "secp256k1" or "eth_secp256k1".');
  const { wallet, path: usualPath } = KEY_TYPES[keyType];
  const hex = /^(?:0x)?([0-9a-f]{64})$/i.exec(secret.trim())?.[1];
  if (hex && path !== undefined) throw new Error("derivationPath applies to a phrase, and this key is hex.");
  const key = hex ? fromHex(hex) : await derive(parsePhrase(secret), parsePath(path ?? usualPath));
  return wallet.fromKey(key, prefix).catch(() => {
    throw new Error("Those 64 hex digits are not a secp256k1 private key.");
  });
}

async function derive(phrase: EnglishMnemonic, path: HdPath): Promise<Uint8Array> {
  return Slip10.derivePath(Slip10Curve.Secp256k1, await Bip39.mnemonicToSeed(phrase), path).privkey;
}

function parsePhrase(secret: string): EnglishMnemonic {
  const words = secret.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!PHRASE_LENGTHS.includes(words.length)) {
    const forms = "64 hex digits, or a phrase of 12, 15, 18, 21 or 24 words";
    throw new Error(`A key is ${forms}. This one's word count is ${String(words.length)}.`);
  }
  const unknown = words.findIndex((word) => !EnglishMnemonic.wordlist.includes(word));
  if (unknown >= 0)
    throw new Error(`Word ${String(unknown + 1)} of the phrase is not an English BIP-39 word.`);
  try {
    return new EnglishMnemonic(words.join(" "));
  } catch {
    throw new Error("The phrase's checksum is wrong: a word is mistaken, or out of order.");
  }
}

function parsePath(path: string): HdPath {
  try {
    return stringToPath(path);
  } catch {
    throw new Error(`derivationPath must look like ${KEY_TYPES.eth_secp256k1.path}.`);
  }
}
