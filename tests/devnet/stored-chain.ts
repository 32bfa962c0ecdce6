import { DevelopmentNode } from "../../runtime/devnet/development-node.js";
import { createChain, openChain } from "../../runtime/workspace/data-folder.js";
import { workspace } from "../cli/support.js";
import { signed } from "./support.js";

/** A workspace whose data folder has this many blocks, each with a transfer. */
export async function withChain(blocks: number) {
  const space = workspace();
  await createChain(space.path(".pchain"), "v1");
  const node = new DevelopmentNode(openChain(space.path(".pchain")));
  const transfers = Array.from({ length: blocks }, (_, at) => signed({ nonce: BigInt(at) }));
  for (const transfer of transfers) node.submit(transfer);
  await node.close();
  const file = (name) => space.path(".pchain", "chain", name);
  return { ...space, file, hashes: transfers.map(({ hash }) => hash) };
}
