// Apart from the other hashes, since only contracts use it and every page would load it with them.
export { ripemd160 } from "@noble/hashes/legacy.js";
