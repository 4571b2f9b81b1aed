// Amounts and text as the page shows them. It needs no chain and no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Metadata } from "cosmjs-types/cosmos/bank/v1beta1/bank";
import { printable } from "../src/page/format";
import { claimedUnit, coinsIn, givenUnit, WELL_KNOWN } from "../src/page/units";

function claimed(base: string, symbol: string, exponent: number, display = "big") {
  const denomUnits = [{ denom: base }, { denom: "big", exponent }];
  return claimedUnit(base, Metadata.fromPartial({ base, symbol, display, denomUnits }));
}

void test("an amount is exact in its display unit, and stays in base units without one", () => {
  const coins = coinsIn(new Map([...WELL_KNOWN, ["whole", { symbol: "W", exponent: 0 }]]));
  for (const [amount, denom, shown] of [
    ["1000000000000000000", "inj", "1 INJ"],
    ["1", "inj", "0.000000000000000001 INJ"],
    ["0", "inj", "0 INJ"],
    ["-1500000", "uatom", "-1.5 ATOM"],
    ["10000000000", "uatom", "10,000 ATOM"],
    ["340282366920938463463374607431768211455", "inj", "340,282,366,920,938,463,463.374607431768211455 INJ"],
    ["100", "whole", "100 W"],
    ["1000000", "constructor", "1,000,000 constructor"],
  ] as const)
    assert.equal(coins(amount, denom), shown);
});

void test("metadata gives the unit that it displays, or its only larger one", () => {
  assert.deepEqual(claimed("factory/a/b", "USDT", 6), { symbol: "USDT", exponent: 6 });
  assert.deepEqual(claimed("factory/a/b", "", 8, ""), { symbol: "BIG", exponent: 8 });
  assert.deepEqual(claimed("ibc/27", "ATOM", 6), { symbol: "ATOM", exponent: 6 });
});

void test("metadata that is implausible, or passes for a well-known coin, gives no unit", () => {
  for (const unit of [
    claimed("factory/a/b", "Inj", 18),
    claimed("factory/a/b", "<b>X</b>", 6),
    claimed("factory/a/b", "X\u202e", 6),
    claimed("factory/a/b", "X".repeat(17), 6),
    claimed("factory/a/b", "000", 6),
    claimed("factory/a/b", "X", 4_000_000_000),
    claimed("factory/a/b", "X", 6, "absent"),
    claimed("ufoo", "FOO", 3),
    claimedUnit("a", Metadata.fromPartial({ base: "b", denomUnits: [{ denom: "big", exponent: 6 }] })),
  ])
    assert.equal(unit, undefined);
});

void test("a unit from the address bar needs a plain symbol and a small whole exponent", () => {
  assert.deepEqual(givenUnit("USDC", "6"), { symbol: "USDC", exponent: 6 });
  for (const exponent of ["", "-1", "1.5", "31", "1e1"])
    assert.throws(() => givenUnit("USDC", exponent), /0 to 30/);
  assert.throws(() => givenUnit("", "6"), /symbol/);
});

void test("a chain's text can neither reorder, hide nor flood what is around it", () => {
  assert.equal(printable("a\u202eb\u2066c\u200bd\0e\nf"), "a�b�c�d�e f");
  assert.equal(printable(`e${"\u0301".repeat(50)}`), "e\u0301\u0301�");
  assert.equal(printable("é価格".repeat(1000), 3), "é価格…");
});
