import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** A layer may import only those before it. */
const LAYERS = [
  "runtime/platform",
  "runtime/protocol",
  "runtime/abi",
  "runtime/wasm",
  "runtime/state",
  "runtime/execution",
  "runtime/chain",
  "runtime/rpc",
  "runtime/contract",
  "runtime/devnet",
  "runtime/workspace",
  "compiler",
  "testkit",
  "explorer",
  "deploy",
  "vite",
  "cli",
];

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const above = LAYERS.slice(index + 1).map((name) => name.replace("runtime/", ""));
  const regex = `^(\\.\\./)+(runtime/)?(${above.join("|")})/`;
  const message = `${layer} may not import a layer above it.`;
  return {
    files: [`${layer}/**/*.{ts,tsx}`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": [
        "error",
        {
          selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002F")}/]`,
          message,
        },
      ],
    },
  };
});

export default defineConfig(
  { ignores: ["dist", "**/build", "**/target", "**/.pchain", "coverage"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      globals: { process: "readonly", console: "readonly", URL: "readonly", Buffer: "readonly" },
    },
  },
  {
    files: LAYERS.map((layer) => `${layer}/**/*.{ts,tsx}`),
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // AssemblyScript has namespaces as its modules of functions, and 64-bit literals.
    files: ["assembly/**", "examples/**", "tests/contracts/**", "bench/contracts/**"],
    rules: { "@typescript-eslint/no-namespace": "off", "no-loss-of-precision": "off" },
  },
  {
    // The compiler fixes these signatures, and an import of the decorators would be a runtime one.
    files: ["assembly/**"],
    rules: {
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^T$" },
      ],
      "@typescript-eslint/triple-slash-reference": "off",
    },
  },
  layerRules,
);
