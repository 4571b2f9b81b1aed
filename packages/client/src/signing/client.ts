// CosmJS's signing client, with a simulation that counts all of a transaction's gas.
import { SigningCosmWasmClient, type SigningCosmWasmClientOptions } from "@cosmjs/cosmwasm";
import { makeAuthInfoBytes, type EncodeObject } from "@cosmjs/proto-signing";
import { calculateFee, type GasPrice, type SequenceResponse } from "@cosmjs/stargate";
import type { CometClient } from "@cosmjs/tendermint-rpc";
import { SimulateRequest, SimulateResponse } from "cosmjs-types/cosmos/tx/v1beta1/service";
import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import type { Signer } from "./signer.js";

const SIMULATE = "/cosmos.tx.v1beta1.Service/Simulate";
const SIGNATURE_BYTES = 64;

export class SigningClient extends SigningCosmWasmClient {
  readonly #signer: Signer;
  readonly #gasPrice: GasPrice;

  constructor(
    comet: CometClient,
    signer: Signer,
    options: SigningCosmWasmClientOptions & { gasPrice: GasPrice },
  ) {
    super(comet, signer, options);
    this.#signer = signer;
    this.#gasPrice = options.gasPrice;
  }

  override async getSequence(address: string): Promise<SequenceResponse> {
    const account = await this.getAccount(address);
    if (account) return { accountNumber: account.accountNumber, sequence: account.sequence };
    throw new Error(
      `${address} has never been funded on this chain. Send it coins for fees first. ` +
        "If your key should have another address, check the options keyType and derivationPath.",
    );
  }

  /** CosmJS's own pays no fee, and calls every key `secp256k1`, which is cheaper to verify than Injective's. */
  override async simulate(sender: string, messages: readonly EncodeObject[], memo?: string): Promise<number> {
    const { address, publicKey: pubkey } = this.#signer;
    if (sender !== address)
      throw new Error(`This client signs for ${address}. Give that address as the sender.`);
    const { sequence } = await this.getSequence(sender);
    // Moving a fee takes much the same gas whatever its size.
    const fee = calculateFee(1, this.#gasPrice).amount.filter(({ amount }) => amount !== "0");
    const txBytes = TxRaw.encode({
      bodyBytes: this.registry.encodeTxBody({ messages, memo }),
      authInfoBytes: makeAuthInfoBytes([{ pubkey, sequence }], fee, 0, undefined, undefined),
      signatures: [new Uint8Array(SIGNATURE_BYTES)],
    }).finish();
    const request = SimulateRequest.encode(SimulateRequest.fromPartial({ txBytes })).finish();
    const { gasInfo } = SimulateResponse.decode(
      (await this.forceGetQueryClient().queryAbci(SIMULATE, request)).value,
    );
    if (!gasInfo)
      throw new Error("The endpoint's simulation gave no gas figure. Give a fee, or try another endpoint.");
    return Number(gasInfo.gasUsed);
  }
}
