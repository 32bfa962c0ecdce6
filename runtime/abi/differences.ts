// Why two builds differ, from the record that each ABI keeps of how it was made.
import { printable } from "../protocol/text.js";
import { type Abi, formatSignature } from "./abi.js";

export interface Difference {
  kind: "toolchain" | "settings" | "sources" | "methods" | "storage";
  name: string;
  /** Absent on the side that lacks it. */
  ours?: string;
  theirs?: string;
}

function factsOf({
  build,
  methods,
  storage,
}: Abi): Record<Difference["kind"], Map<string, string>> {
  const texts = (record: object): Map<string, string> =>
    new Map(
      Object.entries(record).map(([name, value]) => [
        name,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
  return {
    toolchain: texts(build.toolchain),
    settings: texts(build.settings),
    sources: texts(build.sources),
    methods: new Map(methods.map((it) => [it.name, `@${it.kind} ${formatSignature(it)}`])),
    storage: new Map(storage.map((it) => [it.name, `key ${it.key} ${JSON.stringify(it.layout)}`])),
  };
}

export function compareBuilds(ours: Abi, theirs: Abi): Difference[] {
  const [here, there] = [factsOf(ours), factsOf(theirs)];
  return (Object.keys(here) as Difference["kind"][]).flatMap((kind) =>
    [...new Set([...here[kind].keys(), ...there[kind].keys()])]
      .map((name) => ({ kind, name, ours: here[kind].get(name), theirs: there[kind].get(name) }))
      .filter((difference) => difference.ours !== difference.theirs),
  );
}

export function formatDifference({ kind, name, ours, theirs }: Difference): string {
  if (theirs === undefined) return printable(`${name} is only in this build`);
  if (ours === undefined) return printable(`${name} is missing from this build`);
  if (kind === "sources") return printable(`${name} has other text`);
  return printable(`${name} is ${ours} here, but was ${theirs}`);
}
