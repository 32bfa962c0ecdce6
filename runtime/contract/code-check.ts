// A field's name is only in the ABI. On other code, the same key may hold another field.
import type { Abi, AbiStorageEntry } from "../abi/abi.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import { abiOfCode, type Blueprint, shapeOf } from "./known-abis.js";
import type { Network } from "./network.js";

/** The clients that have warned, by their blueprints. */
const warned = new WeakSet<Blueprint>();

function problemWith(own: Blueprint, field: AbiStorageEntry, deployed: Abi): string | undefined {
  if (deployed === own.abi) return undefined;
  const twin = deployed.storage.find(({ name }) => name === field.name);
  if (twin?.key === field.key) {
    const isSame = shapeOf(deployed, twin.layout) === shapeOf(own.abi, field.layout);
    return isSame ? undefined : `There, ${field.name} has another type.`;
  }
  const tenant = deployed.storage.find(({ key }) => key === field.key);
  if (tenant) return `There, the key of ${field.name} holds ${tenant.name}.`;
  return twin ? `There, ${field.name} has another key.` : `It has no field ${field.name}.`;
}

/** Asks each time, since `setCode`, `revert` or a restarted node can change what is at an address. */
export async function checkField(
  network: Network,
  address: Address,
  own: Blueprint,
  field: AbiStorageEntry,
): Promise<void> {
  if (own.trustCode) return;
  const code = await network.code(address);
  // A test may fill the storage before it puts the code there.
  if (!code) return;
  const deployed = abiOfCode(own, code);
  const problem = deployed
    ? problemWith(own, field, deployed)
    : "Its storage layout is not known here.";
  if (!problem) return;
  const { name } = own.abi;
  const message = printable(
    `The code at ${address} is not the ${name} that this client was built from, so storage.${field.name} could be wrong. ${problem} ` +
      `Use the client of the deployed build or, if the layouts are the same, ${name}.at(network, address, { trustCode: true }).`,
  );
  if (deployed) throw new PchainError(message);
  // Most such code is the same source built by another version, and reading it is right.
  if (!warned.has(own)) console.warn(`warning: ${message}`);
  warned.add(own);
}
