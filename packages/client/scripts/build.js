// Compiles src/ into dist/, unless that is up to date. npm runs this before it packs or links the
// package, in a fresh clone too, so it is plain JavaScript and installs the compiler if it must.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const ROOT = join(import.meta.dirname, "..");
const COMPILER = "node_modules/typescript/bin/tsc";

function changedAt(path) {
  return statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isStale(product, sources) {
  return sources.some((source) => changedAt(source) > changedAt(product));
}

/** Its output goes to stderr, since `npm pack` prints its result on stdout. */
function run(command) {
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt(COMPILER) === 0 || isStale("node_modules/.package-lock.json", ["package-lock.json"])) {
  // The flags undo settings that the calling npm hands down.
  run("npm ci --prefix . --include=dev --ignore-scripts --no-dry-run --no-global --no-audit --no-fund");
}

// Folders are listed too, so a removed file counts as a change.
const sources = readdirSync(join(ROOT, "src"), { recursive: true }).map((name) => join("src", name));
if (
  isStale("dist/index.js", ["src", ...sources, "package-lock.json", "tsconfig.json", "tsconfig.build.json"])
) {
  rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  run(`node ${COMPILER} --project tsconfig.build.json`);
}
