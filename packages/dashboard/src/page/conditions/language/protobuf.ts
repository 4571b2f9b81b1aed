// Following field numbers into protobuf, without its schema. It refuses what the contract refuses,
// which the lenient readers of generated code do not.
import { toHex } from "@cosmjs/encoding";
import type { StateValidator } from "lookout-client";
import { Flaw } from "./flaw";
import { utf8 } from "./utf8";

const NOT_PROTOBUF = "what is stored there is not a protobuf message with such fields";
/** The widest integer that is taken from bytes. */
const MAX_INTEGER_BYTES = 64;
const WIRE = { varint: 0n, fixed64: 1n, bytes: 2n, fixed32: 5n };

type Field = Uint8Array | { integer: bigint; bits: number };

/** Nothing if a field is absent. Protobuf leaves out one that is zero or empty. */
export function followFields(
  stored: Uint8Array,
  numbers: number[],
  encoding: StateValidator.Encoding = "plain",
): string | undefined {
  let field: Field | undefined = stored;
  for (const number of numbers) field = field && find(field, BigInt(number));
  return field && spell(field, encoding);
}

/** The last of that number counts, as it does in protobuf. */
function find(message: Field, wanted: bigint): Field | undefined {
  if (!(message instanceof Uint8Array)) throw new Flaw(NOT_PROTOBUF);
  const cursor = new Cursor(message);
  let found;
  while (!cursor.isAtEnd()) {
    const key = cursor.varint();
    if (key >> 3n === 0n || key >> 32n > 0n) throw new Flaw(NOT_PROTOBUF);
    const field = cursor.field(key & 7n);
    if (key >> 3n === wanted) found = field;
  }
  return found;
}

class Cursor {
  constructor(private rest: Uint8Array) {}

  isAtEnd(): boolean {
    return this.rest.length === 0;
  }

  field(wireType: bigint): Field {
    if (wireType === WIRE.varint) return { integer: this.varint(), bits: 64 };
    if (wireType === WIRE.fixed64) return { integer: bigEndian(this.take(8).toReversed()), bits: 64 };
    if (wireType === WIRE.fixed32) return { integer: bigEndian(this.take(4).toReversed()), bits: 32 };
    if (wireType === WIRE.bytes) return this.take(Number(this.varint()));
    throw new Flaw(NOT_PROTOBUF);
  }

  varint(): bigint {
    const length = this.rest.subarray(0, 10).findIndex((byte) => byte < 0x80) + 1;
    const value = this.take(length).reduceRight((high, byte) => (high << 7n) | BigInt(byte & 0x7f), 0n);
    if (length === 0 || value >> 64n > 0n) throw new Flaw(NOT_PROTOBUF);
    return value;
  }

  private take(length: number): Uint8Array {
    if (length > this.rest.length) throw new Flaw(NOT_PROTOBUF);
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }
}

function bigEndian(bytes: Uint8Array): bigint {
  return bytes.reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
}

function spell(field: Field, encoding: StateValidator.Encoding): string {
  if (field instanceof Uint8Array) {
    if (encoding === "plain") return textOf(field);
    if (encoding === "hex") return toHex(field);
    if (encoding === "big_endian" && field.length <= MAX_INTEGER_BYTES) return String(bigEndian(field));
  } else {
    if (encoding === "plain") return String(field.integer);
    if (encoding === "signed") return String(BigInt.asIntN(field.bits, field.integer));
  }
  throw new Flaw("what is stored there does not fit its encoding");
}

function textOf(bytes: Uint8Array): string {
  const text = utf8(bytes);
  if (text === undefined) throw new Flaw("what is stored there is not UTF-8");
  return text;
}
