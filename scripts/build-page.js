// Builds the explorer's page into dist/, where the node finds it.
import { resolve } from "node:path";
import { build } from "vite";

await build({
  configFile: false,
  root: "explorer/page",
  base: "/explorer/",
  logLevel: "warn",
  mode: "production",
  build: {
    outDir: resolve("dist/explorer/page"),
    emptyOutDir: true,
    // The page's content security policy allows nothing inline.
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    // Older targets get `light-dark()` rewritten into something that a theme switch cannot reach.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    license: { fileName: "LICENSES.md" },
  },
});
