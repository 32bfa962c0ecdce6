// Finds the user's line at which AssemblyScript threw, or generated code that is not valid.
import { ElementKind, Node } from "assemblyscript";
import type { Function, Module, Range } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
import { describeCrash } from "./errors.js";
import type { Unit } from "./unit.js";

/** Methods whose first argument is a node or an element. Many are private, hence the names. */
const WATCHED =
  /^(initialize[A-Z]\w+|resolve(Type|Class|Function|Property)|compile(Expression|(TopLevel)?Statement|Function|Global|Enum))$/;

export class CrashSite {
  /** The innermost place in the user's source that an exception has passed through. */
  private range: Range | undefined;

  constructor(private readonly unit: Unit) {}

  watch(worker: object): void {
    const methods = worker as Record<string, (...args: unknown[]) => unknown>;
    for (const name of methodNames(worker).filter((one) => WATCHED.test(one))) {
      const method = methods[name]!.bind(worker);
      methods[name] = (...args) => {
        try {
          return method(...args);
        } catch (error) {
          this.range ??= this.placeOf(args[0]);
          throw error;
        }
      };
    }
  }

  /** Gives false if no line is known. */
  report(error: unknown): boolean {
    const { unit, range } = this;
    if (error instanceof RangeError || error instanceof WebAssembly.RuntimeError)
      unit.crash = error;
    // AssemblyScript's own assertions can fail once it has reported an error.
    if (range && !unit.hasErrors) unit.error(range, describeCrash(error));
    return unit.hasErrors;
  }

  /** Blames the first of the user's functions without which the module is valid. */
  validate(): void {
    const { module, instancesByName } = this.unit.program;
    if (isValid(module)) return;
    const functions = [...instancesByName.values()].filter(
      (element) => element.kind === ElementKind.Function && this.placeOf(element),
    ) as Function[];
    for (const instance of functions.filter(({ ref }) => ref)) {
      emptyFunction(instance.ref, module.unreachable());
      if (!isValid(module)) continue;
      this.range = this.placeOf(instance);
      break;
    }
    throw new Error("the generated code is not valid");
  }

  private placeOf(subject: unknown): Range | undefined {
    const node = subject instanceof Node ? subject : (subject as Function | null)?.identifierNode;
    const range = node && this.unit.originOf(node.range);
    return range && this.unit.isUsers(range) ? range : undefined;
  }
}

/** Binaryen's typings lack this. */
const { _BinaryenFunctionSetBody: emptyFunction } = binaryen as unknown as {
  _BinaryenFunctionSetBody: (func: number, body: number) => void;
};

/** Binaryen prints the code that it objects to, which tells a user nothing. */
function isValid(module: Module): boolean {
  // It prints with `console.error`, which a test runner gives a stream of its own.
  const stream = (console as { _stderr?: NodeJS.WritableStream })._stderr ?? process.stderr;
  const { write } = stream;
  stream.write = () => true;
  try {
    return module.validate();
  } finally {
    stream.write = write;
  }
}

function methodNames(value: object | null): string[] {
  if (!value) return [];
  const inherited = methodNames(Object.getPrototypeOf(value) as object | null);
  return [...new Set([...Object.getOwnPropertyNames(value), ...inherited])];
}
