// Everything that generated code names. It reaches these as `__pchain.<name>`.
export { Address } from "../address";
export { putByte } from "../borsh/output";
export { decode, read } from "../borsh/read";
export {
  checkVariant,
  classIdOf,
  keepsVariant,
  readVariant,
  writeVariant,
} from "../borsh/variants";
export { write } from "../borsh/write";
export { beginNamedTopic, beginTaggedTopic, beginValue, putInTopic, sendEvent } from "../events";
export { assignField, assignMember } from "../fields/assign";
export { current, getField, holdsObject, Sharing, zero } from "../fields/field";
export { newSlots, prepareLooseField } from "../fields/group";
export { finishCall } from "../fields/lifecycle";
export { keepsPart, retire } from "../fields/renew";
export { beginView, Slot } from "../fields/slot";
export { nextArgument, returnValue, selectMethod } from "./dispatch";
export { beginInit, refuseGrays } from "./guards";
export { contractObject, contractSlots, hasHandle, isMutable } from "./intrinsics";
export { beginCall, putArgument, sendCall } from "./outgoing";
export { isOnlyContract, slotsOfBase } from "./parts";
