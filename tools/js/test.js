// Runs the page's unit tests. Node 20 cannot read TypeScript, so they are bundled first.

import { spawnSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";

const web = join(import.meta.dirname, "../../server/web");
const outdir = await mkdtemp(join(tmpdir(), "restock-page-"));
try {
  await build({
    absWorkingDir: web,
    entryPoints: ["src/**/*.test.ts"],
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    format: "esm",
    platform: "node",
    sourcemap: "inline",
  });
  const options = ["--enable-source-maps", "--test", "--test-reporter=spec", outdir];
  process.exitCode = spawnSync(process.execPath, options, { cwd: web, stdio: "inherit" }).status ?? 1;
} finally {
  await rm(outdir, { recursive: true });
}
