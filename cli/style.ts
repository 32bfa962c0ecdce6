// The command looks as the testkit's reports do.
export * from "../testkit/style.js";
