// What a web page might do with the package. It runs bundled without Node, and as it is in Node.
import { Chain, Client, defineContract, MerkleTree, readAbiFile } from "pchain-as";

async function use(network, { abi, wasm }) {
  const deploying = defineContract(abi, wasm).deploy(network);
  const contract = await deploying;
  const outcomes = [
    await deploying.outcome(),
    await contract.add().outcome(),
    await contract.say("é😀").outcome(),
    await contract.with({ amount: 7n }).paid().outcome(),
    await contract.fail().outcome(),
  ];
  const [total, stored] = [await contract.total(), await contract.storage.count.get()];
  return { outcomes, total, stored, stateHash: await network.stateHash() };
}

/** Everything that came of it, as JSON. `url` is a new node's. */
export async function visit(contract, url) {
  const results = {};
  for (const engine of ["wasmer", "native"]) {
    for (const protocol of ["v1", "v2"]) {
      results[`${engine} ${protocol}`] = await use(
        await Chain.create({ engine, protocol }),
        contract,
      );
    }
  }
  results.client = await use(new Client(url), contract);
  return JSON.stringify(results, (_, value) => (typeof value === "bigint" ? `${value}` : value));
}

export function merkleProof(size) {
  const tree = new MerkleTree(
    ["string", "u64"],
    Array.from({ length: size }, (_, at) => ["é", at]),
  );
  return [tree.root, ...tree.proof(["é", 0])].join(" ");
}

export { Client, readAbiFile };
