import { Keystore } from "../../runtime/workspace/keystore.js";
import { warn } from "../output/report.js";

/** The user's keys, with passwords from the terminal. Few commands ask for one. */
export const keystore = new Keystore({
  askPassword: async (name) =>
    (await import("../../runtime/workspace/password.js")).askPassword(name),
  askNewPassword: async (name) =>
    (await import("../../runtime/workspace/password.js")).askNewPassword(name),
  warn,
});
