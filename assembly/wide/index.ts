// The compiler reads this file for "./wide", and editors read ../wide.d.ts.
export { i128, u128, u256 } from "./integers";
