// What the Rust implementation makes of conditions, and a check that the page agrees.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import type { Watched } from "../../src/page/conditions";
import type { Row } from "../../src/page/conditions/watched";
import { setting } from "../chain";

interface Evaluated {
  name: string;
  alert_if: string;
  outcome: "true" | "false" | "unknown";
  problems: string[];
  readings: { name: string; source: string; value: string | null; is_missing: boolean }[];
}

const folder = mkdtempSync(join(tmpdir(), "lookout-conditions-"));
after(() => {
  rmSync(folder, { recursive: true });
});

/** Runs `lookout COMMAND… FILE --json`. Statuses 3 and 4 tell a condition's truth, and are no failure. */
export function lookout(command: string[], toml: string) {
  const file = join(folder, "file.toml");
  writeFileSync(file, toml);
  return new Promise<unknown>((resolve, reject) => {
    execFile(setting("LOOKOUT_BIN"), [...command, file, "--json"], { cwd: folder }, (error, stdout) => {
      if (error && error.code !== 3 && error.code !== 4) reject(new Error(error.message));
      else resolve(JSON.parse(stdout));
    });
  });
}

/** Evaluates the file at the height that the page says it read, and compares all that both tell. */
export async function assertAgrees(watched: Watched, toml: string) {
  const height = watched.basis?.replace(/\D/g, "") ?? "";
  const command = ["condition", "eval", "--rpc", setting("LOOKOUT_RPC"), "--height", height];
  const { conditions } = (await lookout(command, toml)) as { conditions: Evaluated[] };
  assert.equal(watched.conditions.length, conditions.length);
  for (const [at, { name, alert_if, outcome, problems, readings }] of conditions.entries()) {
    const { state, rule, rows = [], reason = "" } = watched.conditions[at] ?? {};
    const unknown = problems.length > 0 ? "unreadable" : "unchecked";
    const expected = { true: "holds", false: "quiet", unknown }[outcome];
    assert.deepEqual([name, state, rule], [name, expected, { expression: alert_if }], reason);
    const told = [reason, ...watched.troubles.filter((it) => it.includes(`condition “${name}”`))].join(" ");
    const flaws = [...told.matchAll(/reading “(\w+)” (cannot be evaluated: .*?)\.(?= The | In |\s*$)/g)];
    assert.deepEqual(
      flaws.map(([, reading = "", flaw = ""]) => `\`${reading}\` ${flaw}`),
      problems,
      alert_if,
    );
    for (const reading of readings)
      assertSame(
        rows.find((row) => row.name === reading.name),
        reading,
      );
  }
  return conditions;
}

function assertSame(
  row: Row | undefined,
  { name, source, value, is_missing }: Evaluated["readings"][number],
) {
  assert.equal(row?.origin.replace(/^its default, as (.*) is missing$/, "$1"), source);
  if (typeof row.value === "string" && row.value.endsWith(" BACK")) {
    assert.equal(Number(row.value.replace(/,| BACK/g, "")), Number(value) / 1e6, name);
  } else if (typeof row.value === "string") {
    const shown: unknown = row.value.startsWith('"') ? JSON.parse(row.value) : row.value.replaceAll(",", "");
    assert.equal(shown, value, name);
  } else if ("amount" in row.value) assert.equal(row.value.amount, value, name);
  else assert.deepEqual([null, row.value.lacking === "missing"], [value, is_missing], name);
}
