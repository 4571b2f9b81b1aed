// Builds the page into dist/. With --serve PORT it then serves it on loopback; port 0 is any free one.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { context } from "esbuild";

const ROOT = join(import.meta.dirname, "..");
const DIST = join(ROOT, "dist");
const { serve } = parseArgs({ options: { serve: { type: "string" } } }).values;

cpSync(join(ROOT, "public"), DIST, { recursive: true });
const builder = await context({
  entryPoints: { main: join(ROOT, "src/page/main.tsx"), style: join(ROOT, "src/page/styles/index.css") },
  outdir: DIST,
  bundle: true,
  minify: true,
  target: "es2022",
});
await builder.rebuild();

if (serve === undefined) {
  await builder.dispose();
} else {
  const { port } = await builder.serve({ host: "127.0.0.1", port: Number(serve), servedir: DIST });
  console.log(`http://127.0.0.1:${String(port)}/`);
}
