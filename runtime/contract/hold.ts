// A watcher with no `from` must first ask a node where "now" is. A call that is made right after
// it must not overtake that question, or its event would count as past.

const holds = new WeakMap<object, Promise<unknown>>();

/** Typed clients on `network` send nothing until `question` is answered. It must not fail. */
export async function holdCalls(network: object, question: Promise<void>): Promise<void> {
  const hold = Promise.all([holds.get(network), question]);
  holds.set(network, hold);
  await hold;
  if (holds.get(network) === hold) holds.delete(network);
}

export function afterHold<T>(network: object, send: () => T | Promise<T>): T | Promise<T> {
  return holds.get(network)?.then(send) ?? send();
}
