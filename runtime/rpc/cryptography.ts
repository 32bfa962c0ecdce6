// All that a client needs the curve for. Import it only with `import()`: a page that sends through
// a wallet never loads it, and Vite warns of a module that is imported both ways.
export { developmentSigner } from "../chain/accounts.js";
export { createSigner } from "../protocol/ed25519.js";
export { verifyTransaction } from "../protocol/verify.js";
export { readTicket } from "./ticket.js";
