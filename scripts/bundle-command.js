// Joins the built command into a few files, since loading its many modules took most of its time.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { build } from "rolldown";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
// We use little of these, and they are slow to load whole.
const BUNDLED = ["@noble/curves", "@noble/hashes", "hash-wasm"];
const alias = { "@wasmer/wasi": resolve("scripts/required-wasmer.js") };
const packages = Object.keys(dependencies).filter(
  (name) => !BUNDLED.includes(name) && !alias[name],
);
const commands = readdirSync("dist/cli/commands")
  .filter((file) => file.endsWith(".js"))
  .map((file) => `commands/${basename(file, ".js")}`);

await build({
  input: Object.fromEntries(["main", ...commands].map((name) => [name, `dist/cli/${name}.js`])),
  platform: "node",
  resolve: { alias, mainFields: ["module", "main"] },
  external: (id) => packages.includes(id.split("/", id.startsWith("@") ? 2 : 1).join("/")),
  // Shared files find the package's folder from their own, so they must be directly in this one.
  output: { dir: "dist/bin", codeSplitting: { groups: [{ name: "shared", minShareCount: 2 }] } },
});
const licenseOf = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`;
writeFileSync("dist/bin/LICENSES.txt", BUNDLED.map(licenseOf).join("\n"));
chmodSync("dist/bin/main.js", 0o755);
rmSync("dist/cli", { recursive: true });
