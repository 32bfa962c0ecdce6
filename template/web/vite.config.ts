import { dapp } from "pchain-as/vite";
import { defineConfig } from "vite";

// With a relative base, the built page works in any folder of any static host.
export default defineConfig({ base: "./", plugins: [dapp()] });
