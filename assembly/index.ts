/// <reference path="./decorators.d.ts" />
/// <reference path="./language.d.ts" />

export { Address } from "./address";
export { blockchain } from "./blockchain";
export { deserialize, serialize } from "./borsh/index";
export { callContract, callUntyped, transfer } from "./calls";
export { Cacher } from "./collections/cacher";
export { FastMap } from "./collections/fast-map";
export { Entry, IterableMap } from "./collections/iterable-map";
export { Vector } from "./collections/vector";
export { crypto } from "./crypto";
export { base64, base64url, bytesEqual, concatBytes, utf8 } from "./encoding";
export { emit } from "./events";
export { ExternalContract } from "./external-contract";
export { FixedBytes } from "./fixed-bytes";
export { log } from "./log";
export { network } from "./network";
export { Option } from "./option";
export { Result } from "./result";
export { storage } from "./storage";
export { transaction } from "./transaction";
export { i128, u128, u256 } from "./wide";
export { wrapping } from "./wrapping";
