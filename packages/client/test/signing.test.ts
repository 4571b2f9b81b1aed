// Keys and wallets, on the real chain.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { test } from "node:test";
import { inspect } from "node:util";
import { fromHex } from "@cosmjs/encoding";
import {
  DirectEthSecp256k1Wallet,
  DirectSecp256k1HdWallet,
  type OfflineDirectSigner,
} from "@cosmjs/proto-signing";
import { AuthInfo } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { connect, connectSigner, type Connection, type SignerOptions } from "lookout-client";
import { coins, faucet, faucetPhrase, fund, setting, signer } from "./chain.js";
import { disguised } from "./disguise.js";
import { walletKey } from "./wallet.js";

/** BIP-39's first vector, and its well-known address on the Cosmos Hub. */
const PHRASE = `${"abandon ".repeat(11)}about`;
const HUB_ADDRESS = "cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4";

async function pays({ client, address }: Connection, fee: number | "auto" = "auto") {
  const result = await client.sendTokens(address, faucet.address, coins(1n), fee);
  assert.equal(result.code, 0);
  return result;
}

/** Like a browser's wallet, it has its own name for the algorithm, and lets its user raise the fee. */
function browserWallet(wallet: OfflineDirectSigner, algo: string, gas: bigint) {
  const browser: OfflineDirectSigner = {
    getAccounts: async () =>
      (await wallet.getAccounts()).map((account) => ({ ...account, algo: algo as never })),
    signDirect: (address, document) => {
      const fee = { amount: coins(gas * 500_000_000n), gasLimit: gas };
      const authInfo = AuthInfo.fromPartial({ ...AuthInfo.decode(document.authInfoBytes), fee });
      return wallet.signDirect(address, { ...document, authInfoBytes: AuthInfo.encode(authInfo).finish() });
    },
  };
  return browser;
}

void test("a wallet's key signs as a phrase, as hex and from a browser, once it is funded", async () => {
  const key = walletKey();
  const hex = key.hex();
  const unfunded = await signer(` ${key.phrase.replaceAll(" ", ",\n")}\n`);
  assert.equal(unfunded.address, key.address);
  await assert.rejects(pays(unfunded), RegExp(`${key.address} has never been funded`));

  await fund(key.address);
  // The first transaction stores the public key, and the later ones must read it.
  await pays(unfunded, 1.1);
  await pays(await signer(hex), 1.1);
  assert.equal((await signer(`0x${hex.toLowerCase()}`)).address, key.address);
  const wallet = await DirectEthSecp256k1Wallet.fromKey(fromHex(hex), "inj");
  for (const algo of ["secp256k1", "ethsecp256k1"]) {
    assert.equal((await pays(await signer(browserWallet(wallet, algo, 333_333n)))).gasWanted, 333_333n);
  }
  assert.equal((await (await connect(setting("LOOKOUT_RPC"))).getAccount(key.address))?.sequence, 4);
  assert.doesNotMatch(inspect(unfunded, { depth: 20 }), /privkey/);
});

void test("a derivation path picks another of the wallet's accounts", async () => {
  const { phrase, address } = walletKey("--index", "3");
  assert.equal((await signer(phrase, { derivationPath: "m/44'/60'/0'/0/3" })).address, address);
});

void test("an ordinary wallet signs through each version of CometBFT", async (context) => {
  const wallet = await DirectSecp256k1HdWallet.fromMnemonic(faucetPhrase.trim(), { prefix: "inj" });
  for (const version of ["0.37.5", "0.38.17", "v1.0.1"]) {
    await pays(await connectSigner(await disguised(context, { version }), wallet));
  }
});

void test("another chain gets an ordinary key, and must be given a gas price", async (context) => {
  const [hub, silent] = [
    await disguised(context, { prefix: "cosmos" }),
    await disguised(context, { prefix: "" }),
  ];
  const gasPrice = "0.025uatom";
  assert.equal((await connectSigner(hub, PHRASE, { gasPrice })).address, HUB_ADDRESS);
  await assert.rejects(connectSigner(hub, PHRASE), /Set the option gasPrice/);
  assert.equal((await connectSigner(silent, PHRASE, { gasPrice, prefix: "cosmos" })).address, HUB_ADDRESS);
  await assert.rejects(connectSigner(silent, PHRASE, { gasPrice }), /Set the option prefix/);
});

void test("a bad key or setting is explained, and no error shows the key", async () => {
  const cases: [string, SignerOptions, RegExp][] = [
    [PHRASE.replace("about", "abandon"), {}, /checksum is wrong/],
    [PHRASE.replace("about", "abandonn"), {}, /Word 12 of the phrase/],
    [PHRASE.replace(" about", ""), {}, /word count is 11/],
    ["f".repeat(63), {}, /64 hex digits, or a phrase/],
    ["f".repeat(64), {}, /not a secp256k1 private key/],
    ["0".repeat(64), {}, /not a secp256k1 private key/],
    ["1".repeat(64), { derivationPath: "m/0" }, /applies to a phrase/],
    [PHRASE, { derivationPath: PHRASE }, /derivationPath must look like/],
    [PHRASE, { keyType: "ed25519" as never }, /keyType must be/],
    [PHRASE, { gasPrice: "0.1" }, /Set the option gasPrice/],
    [PHRASE, { prefix: "cosmos" }, /begin with "inj", not "cosmos"/],
    [PHRASE, { chainId: "elsewhere-1" }, /and not "elsewhere-1"/],
  ];
  const explains = (complaint: RegExp) => (error: unknown) => {
    assert.doesNotMatch(inspect(error), /abandon|ffff|1111111/);
    return complaint.test(String(error));
  };
  for (const [key, options, complaint] of cases)
    await assert.rejects(signer(key, options), explains(complaint));
  await assert.rejects(connectSigner(PHRASE, setting("LOOKOUT_RPC")), explains(/must be a URL/));
});

void test("a wallet that cannot sign here is refused with the reason", async () => {
  const hub = await DirectSecp256k1HdWallet.fromMnemonic(PHRASE);
  await assert.rejects(signer(hub), RegExp(`${HUB_ADDRESS}, and this chain's begin with "inj"`));
  await assert.rejects(signer({ getAccounts: () => hub.getAccounts() } as never), /only Amino/);
  await assert.rejects(signer(undefined as never), /must be a phrase/);
  await assert.rejects(pays({ ...faucet, address: HUB_ADDRESS }), RegExp(`signs for ${faucet.address}`));
});

void test("an endpoint that hangs up is named without its path", async (context) => {
  const server = createServer((socket) => socket.once("data", () => socket.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  const origin = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}`;
  await assert.rejects(connect(`${origin}/token`), RegExp(`Cannot connect to ${origin}\\. `));
});
