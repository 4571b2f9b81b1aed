// Temporary folders, and other programs.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export const ROOT = join(import.meta.dirname, "../../..");

/** A new folder outside the checkout, which is removed when the tests end. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "lookout-client-"));
  process.on("exit", () => {
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

/** Runs a program as a user would, without what `npm test` says about this package, and gives its output. */
export async function run(cwd: string, program: string, ...args: string[]) {
  const inherited =
    /^(npm_(package_|lifecycle_|config_(local_|global_)?prefix$)|NODE_(OPTIONS|TEST_CONTEXT)$)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  try {
    return (await promisify(execFile)(program, args, { cwd, env, timeout: 300_000 })).stdout.trim();
  } catch (cause) {
    const { message, stdout } = cause as { message: string; stdout: string };
    throw new Error(`${message}\n${stdout}`, { cause });
  }
}
