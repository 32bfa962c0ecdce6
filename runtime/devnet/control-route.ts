// The controls over HTTP.
import { deserialize, serialize } from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import { type Control, CONTROL_PATH, controlCodec } from "../rpc/control-messages.js";
import { checkControl, controlReplyCodec } from "../rpc/control-messages.js";
import { MAX_TRANSACTION_BYTES } from "../rpc/routes.js";
import type { DevelopmentNode } from "./development-node.js";
import { type ExtraRoute, readBody, Refusal, requirePost } from "./http.js";

function readControl(body: Uint8Array): Control {
  try {
    const control = deserialize(controlCodec, body);
    checkControl(control);
    return control;
  } catch (error) {
    if (!(error instanceof PchainError)) throw error;
    throw new Refusal(400, `The body is not the Borsh of a valid control. ${error.message}`);
  }
}

export function controlRoute(node: DevelopmentNode): ExtraRoute {
  return {
    prefix: CONTROL_PATH,
    async respond(request, response, path) {
      if (path !== CONTROL_PATH) throw new Refusal(404, `Every control goes to ${CONTROL_PATH}.`);
      requirePost(request, response, path);
      const reply = node.control(readControl(await readBody(request, MAX_TRANSACTION_BYTES)));
      response.setHeader("content-type", "application/octet-stream");
      response.end(serialize(controlReplyCodec, reply));
    },
  };
}
