// The client's side of a development node's controls. Import it only with `import()`, which keeps it
// out of a page's first load.
import { nextTimestamp } from "../chain/block-builder.js";
import type { Address } from "../protocol/address.js";
import { deserialize, serialize } from "../protocol/codec.js";
import type { Signer } from "../protocol/ed25519.js";
import { DecodeError } from "../protocol/errors.js";
import { keylessSigner } from "../protocol/keyless.js";
import { printable } from "../protocol/text.js";
import { type Control, CONTROL_PATH, controlCodec, type ControlReply } from "./control-messages.js";
import { checkControl, controlReplyCodec } from "./control-messages.js";
import { RpcError, UndeliveredError } from "./errors.js";
import { ask, greetsAsDevelopmentNode } from "./http.js";
import { displayUrl } from "./locality.js";
import { type Queries, throwNotSent } from "./queries.js";

const MAX_REFUSAL_BYTES = 1000;

/** It is never sent twice: mining twice is not mining once. */
export async function sendControl(
  base: URL,
  timeoutMs: number,
  control: Control,
): Promise<ControlReply> {
  checkControl(control);
  const node = displayUrl(base);
  const request = { body: serialize(controlCodec, control), isRepeatable: false };
  const { response, bytes } = await ask(base, CONTROL_PATH, request, timeoutMs).catch(
    (error: unknown) => {
      if (!(error instanceof RpcError) || error instanceof UndeliveredError) throw error;
      throw new RpcError(`${error.message} The control may still take effect.`);
    },
  );
  const { status } = response;
  try {
    if (status === 200) return deserialize(controlReplyCodec, bytes);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  if (!(await greetsAsDevelopmentNode(base, timeoutMs))) {
    throw new RpcError(
      `${node} is not a development node, so it has no controls. Start one with \`pchain-as node\`, or \`pchain-as node --fork\` for this node's state.`,
      status,
    );
  }
  if (status === 200 || status === 404) {
    throw new RpcError(
      `${node} has no controls. Start it with a newer pchain-as, or let its proxy pass ${CONTROL_PATH}.`,
      status,
    );
  }
  const text = new TextDecoder().decode(bytes.subarray(0, MAX_REFUSAL_BYTES));
  throw new RpcError(`${node} refused. ${printable(text.trim())}`, status);
}

/** The timestamp of any node's next block, as far as it can be foreseen. */
export async function nextTime(queries: Queries): Promise<number> {
  const head = await queries.latestHeader();
  return queries.hints?.time ?? nextTimestamp(head);
}

/** Undefined unless the node needs no key. The address may be a mistyped secret, and is not sent. */
export async function impersonate(queries: Queries, address: Address): Promise<Signer | undefined> {
  await queries.latestHash().catch(throwNotSent);
  return queries.hints?.impersonates ? keylessSigner(address) : undefined;
}
