// Joins the built command into a few files, since loading its many modules took most of its time.
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build } from "rolldown";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys(dependencies);
const commands = readdirSync("dist/cli/commands")
  .filter((file) => file.endsWith(".js"))
  .map((file) => `commands/${basename(file, ".js")}`);

await build({
  input: Object.fromEntries(["main", ...commands].map((name) => [name, `dist/cli/${name}.js`])),
  platform: "node",
  external: (id) => packages.includes(id.split("/", id.startsWith("@") ? 2 : 1).join("/")),
  // Shared files find the package's folder from their own, so they must be directly in this one.
  output: { dir: "dist/bin", codeSplitting: { groups: [{ name: "shared", minShareCount: 2 }] } },
});
chmodSync("dist/bin/main.js", 0o755);
rmSync("dist/cli", { recursive: true });
