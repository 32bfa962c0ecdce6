// Refuses code that reaches for the chain from a place where it must not.
import type { Range } from "assemblyscript";
import { HOST_IMPORTS } from "../../runtime/wasm/host-imports.js";
import type { HostName } from "../../runtime/wasm/host-imports.js";
import { CHANGES_IN_PLACE } from "../codegen/changes.js";
import { isStart } from "../codegen/core.js";
import type { Generator } from "../codegen/generator.js";
import { ASSIGNS, PRINT } from "../codegen/recording.js";
import { runnerOf } from "../glue/entry-point.js";
import { INITIALISER_PREFIX } from "../glue/fields.js";
import { withoutPaths } from "../model/type-names.js";
import { SDK } from "../sources/source-set.js";
import type { Edge } from "./call-graph.js";

const WRITES_STORAGE = `${SDK}internal/intrinsics/writesStorage`;
/** It writes only what something else has changed. */
const SAVE_SLOTS = `${SDK}fields/slot/saveSlots`;
const HOST_EFFECT = /^(set|transfer|defer_.*)$/;

export function checkEffects(generator: Generator, hostCalls: Map<string, HostName>): void {
  const { graph, model, unit } = generator;
  for (const stub of generator.overrideStubs) {
    for (const override of generator.resolver.resolveOverrides(stub) ?? []) {
      graph.add(stub.internalName, override.internalName);
    }
  }
  const changesState = (callee: string): boolean =>
    callee === WRITES_STORAGE ||
    callee === CHANGES_IN_PLACE ||
    HOST_EFFECT.test(hostCalls.get(callee) ?? "");
  const search = (root: string, isGoal: (callee: string) => boolean): Edge[] | undefined =>
    graph.findPath(root, isGoal, (callee) => callee === SAVE_SLOTS);
  const report = (path: Edge[], message: string): void => {
    const fallback = model.declarations.contract.declaration.name.range;
    const places = path.flatMap(({ range }) => range ?? []);
    // The mistake is not in `pchain-as/contracts`, though the path may go on through it.
    const isOwn = ({ source }: Range): boolean =>
      !unit.sources.comesWithToolchain(unit.files.get(source)!);
    unit.error(places.findLast(isOwn) ?? fallback, message);
  };

  // From the runner, since the method itself may have been inlined or copied.
  const searchMethod = (name: string, isGoal: (callee: string) => boolean): Edge[] | undefined => {
    const path = search(model.contract.prototype.getMember(runnerOf(name))!.internalName, isGoal);
    return path?.[0]!.range ? path : path?.slice(1);
  };

  for (const { abi } of model.methods.filter((method) => method.abi.kind === "view")) {
    const path = searchMethod(abi.name, (callee) => {
      const host = hostCalls.get(callee);
      return changesState(callee) || (host !== undefined && !HOST_IMPORTS[host].inView);
    });
    if (!path) continue;
    const [problem, fix] = changesState(path.at(-1)!.callee)
      ? ["changes state", "Make it a @call, or leave the change out"]
      : [
          "reads context that a view does not have",
          "Make it a @call, or take the value as an argument",
        ];
    report(path, `The @view ${abi.name} ${problem}: ${showPath(abi.name, path)}. ${fix}.`);
  }

  for (const { abi } of model.methods.filter(({ isInit }) => !isInit)) {
    const path = searchMethod(abi.name, (callee) => generator.initMethods.has(callee));
    if (!path) continue;
    report(
      path,
      `An @init method runs once, so only the contract's @init can call it: ${showPath(abi.name, path)}. Move what both need to a method of its own.`,
    );
  }

  for (const caller of graph.callers) {
    const field = caller.split(`#${INITIALISER_PREFIX}`)[1];
    const path = (field || isStart(caller)) && search(caller, (callee) => hostCalls.has(callee));
    if (path && field) {
      report(
        path,
        `The initialiser of ${field} is evaluated whenever the field has not been set, not once at the deploy, so it cannot use the chain: ${showPath(field, path)}. Set the field in a @call or @init method.`,
      );
    } else if (path) {
      report(
        path,
        `Code outside any function runs before the call begins, so it cannot use the chain: ${showPath("(top level)", path)}. Move it into a method.`,
      );
    }
    const effect =
      caller.startsWith(PRINT) &&
      (graph.callees(caller).find(({ callee }) => callee === ASSIGNS) ??
        search(caller, (callee) => changesState(callee) || hostCalls.get(callee) === "_log")?.[0]);
    if (effect) {
      report(
        [effect],
        "The deployed contract does not evaluate the arguments of console.log, so they must change nothing. Move this to a statement before it.",
      );
    }
  }
}

/** The calls as far as the user wrote them. */
function showPath(root: string, path: Edge[]): string {
  const written = path.slice(0, path.findLastIndex((edge) => edge.range) + 1);
  const steps = written.map(({ callee, range }) =>
    callee.startsWith("~") && !callee.startsWith("~lib/")
      ? callee === CHANGES_IN_PLACE && range!.toString().split("\n")[0]!
      : withoutPaths(callee)
          .replace(/.*~\w+\|\d+$/, "(callback)")
          .replace(/<.*>/, "")
          .replace(/#(get:|set:)?/, "."),
  );
  return [root, ...steps.filter(Boolean)].join(" → ");
}
