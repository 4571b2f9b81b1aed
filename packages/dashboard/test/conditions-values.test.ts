// From stored bytes to values, and exact numbers. The real chain's test has the comparison with Rust.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { StateValidator } from "lookout-client";
import { Flaw } from "../src/page/conditions/language/flaw";
import { Fraction } from "../src/page/conditions/language/fraction";
import { valueOf } from "../src/page/conditions/language/value";
import { quoted } from "../src/page/conditions/language/words";

function read(source: StateValidator.Source, stored: Buffer) {
  const value = valueOf(source, stored);
  return value instanceof Flaw ? { flaw: value.message.replace("what is stored there ", "") } : value;
}

function json(stored: string, ...steps: (string | number)[]) {
  const path = steps.map((step) => (typeof step === "number" ? { index: step } : { key: step }));
  return read({ item: { contract: "", item: "", path } }, Buffer.from(stored));
}

function protobuf(hex: string, fields: number[], encoding?: StateValidator.Encoding) {
  return read({ raw: { store: "", key: "", fields, encoding } }, Buffer.from(hex.replaceAll(" ", ""), "hex"));
}

void test("a path into JSON keeps every digit, and gives anything but a string as it is stored", () => {
  const stored = String.raw` {"a": [true, {"b": 123456789012345678901234567890.10}], "\u0063": "x\n"} `;
  assert.equal(json(stored, "a", 1, "b"), "123456789012345678901234567890.10");
  assert.equal(json(stored, "a", 0), "true");
  assert.equal(json(stored, "c"), "x\n");
  assert.equal(json('{"a":{"b": [ ]}}', "a"), '{"b": [ ]}');
});

void test("punctuation within a JSON string divides nothing, and a repeated key's last value counts", () => {
  assert.equal(json(String.raw`{"x":"\\","y":"\",]}:[{","a":1,"a":2}`, "a"), "2");
  assert.equal(json('["", "a,b", "c"]', 2), "c");
});

void test("null and a path to nowhere are missing", () => {
  const stored = '{"a":null,"b":[1],"c":"variant","e":[],"f":{}}';
  const paths = [["a"], ["a", "x"], ["b", 1], ["b", "x"], ["c", "x"], ["d"], [0], ["e", 0], ["f", ""]];
  for (const path of [...paths, ["constructor"], ["b", "length"]])
    assert.equal(json(stored, ...path), undefined, path.join());
});

void test("JSON that cannot be read is never taken for a missing value", () => {
  const halves = [String.raw`{"a":"\ud800"}`, String.raw`{"a":1,"\ud800":2}`];
  for (const stored of ["", "{", '{"a":1} x', '\ufeff{"a":1}', ...halves])
    assert.deepEqual(json(stored, "a"), { flaw: "is not JSON" }, stored);
});

void test("a deep or huge neighbour hides nothing", () => {
  const deep = "[".repeat(50_000) + "]".repeat(50_000);
  assert.equal(json(`{"deep":${deep},"huge":1e999999,"a":"7"}`, "a"), "7");
});

void test("field numbers lead into protobuf, and an encoding says how the field is read", () => {
  assert.equal(protobuf("08 01 1a03 089601", [3, 1]), "150");
  assert.equal(protobuf("0d 01010000", [1]), "257");
  assert.equal(protobuf("09 0000000001000000", [1]), "4294967296");
  assert.equal(protobuf("08 01 08 02", [1]), "2");
  assert.equal(protobuf("08 01", [2, 1]), undefined);
  assert.equal(protobuf("08 feffffffffffffffff01", [1]), "18446744073709551614");
  assert.equal(protobuf("08 feffffffffffffffff01", [1], "signed"), "-2");
  assert.equal(protobuf("0d feffffff", [1], "signed"), "-2");
  assert.equal(protobuf("0102", [], "big_endian"), "258");
  assert.equal(protobuf("01AB", [], "hex"), "01ab");
});

void test("bytes that do not fit are a flaw", () => {
  const notProtobuf = { flaw: "is not a protobuf message with such fields" };
  const overlong = ["08 ffffffffffffffffff02", "08 ffffffffffffffffffff01", "0a ffffffffffffffffff01"];
  for (const hex of ["08", "0a05 00", "0b0c", "00 01", "0e 01", "8080808010 01", ...overlong])
    assert.deepEqual(protobuf(hex, [1]), notProtobuf, hex);
  assert.deepEqual(protobuf("08 01", [1, 1]), notProtobuf);
  assert.deepEqual(protobuf("ff", []), { flaw: "is not UTF-8" });
  assert.deepEqual(protobuf("08 01", [1], "hex"), { flaw: "does not fit its encoding" });
  assert.deepEqual(protobuf("01".repeat(65), [], "big_endian"), { flaw: "does not fit its encoding" });
});

void test("a balance is digits, or a coin on an older chain", () => {
  const balance = { balance: { address: "", denom: "inj" } };
  assert.equal(read(balance, Buffer.from("250")), "250");
  assert.equal(read(balance, Buffer.from("\x0a\x03inj\x12\x03250")), "250");
});

void test("numbers are read as JSON writes them, up to 160 digits", () => {
  const written = (text: string) => Fraction.parse(text)?.written();
  const numbers = ["-0.50", "007", "1e3", "12345.678E-2", "1e+2", "-0"];
  assert.deepEqual(numbers.map(written), ["-0.5", "7", "1,000", "123.45678", "100", "0"]);
  assert.equal(written("9".repeat(160))?.replaceAll(",", ""), "9".repeat(160));
  for (const text of ["", "1.", ".5", "+1", " 1", "1\n", "0x10", "1e", "1e161", "1e-161", "1".repeat(161)])
    assert.equal(written(text), undefined, text);
});

void test("a number that is cut short says so", () => {
  const third = Fraction.whole(1).over(Fraction.whole(-3));
  assert.equal(third?.written(4), "-0.3333…");
  assert.equal(Fraction.whole(1).over(Fraction.whole(0)), undefined);
});

void test("a quoted text shows each character that could hide or reorder others", () => {
  assert.equal(quoted('é "a"\\\n\u202e\u200b\u00a0'), String.raw`"é \"a\"\\\n\u{202e}\u{200b}\u{a0}"`);
  assert.equal(quoted("abcdef", 3), '"abc"…');
});
