// Random values for fast-check, from a contract's ABI.
import { createRequire } from "node:module";
import type * as FastCheck from "fast-check";
import { type ContractType, memberName } from "../runtime/contract/contract.js";
import { isOption } from "../runtime/abi/decode.js";
import type { AbiValue } from "../runtime/abi/values.js";
import { definitionOf, findMethod, isIntegerType } from "../runtime/abi/abi.js";
import type {
  AbiDefinition,
  AbiField,
  AbiType,
  AbiTypes,
  AbiVariant,
  IntegerType,
} from "../runtime/abi/abi.js";
import type { Address } from "../runtime/protocol/address.js";
import { toBase64url } from "../runtime/protocol/bytes.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { quote } from "../runtime/protocol/text.js";
import type { Pending } from "../runtime/contract/pending.js";
import { accounts } from "./accounts.js";
import { session } from "./session.js";

type Values = FastCheck.Arbitrary<AbiValue>;

export interface ArbitraryOptions {
  /** The only addresses to draw. The default is mostly named accounts, and some strangers. */
  addresses?: readonly Address[];
}

/** A method's name with arguments for it. Its type narrows by `method`. */
export type ArbitraryCall<Methods, Name extends keyof Methods = keyof Methods> = {
  [Method in Name]: {
    method: Method;
    args: Methods[Method] extends (...args: infer Args) => unknown ? Args : never;
    /** Makes the call. */
    on(contract: Methods): Pending<unknown>;
  };
}[Name];

const SHORT = { maxLength: 4 };
/** A class may contain itself. From here down, lists are empty, options None and variants short. */
const MAX_DEPTH = 5;

let loaded: typeof FastCheck | undefined;

/** Only projects that fuzz have fast-check, so it is loaded when first needed. */
function fastCheck(): typeof FastCheck {
  try {
    return (loaded ??= createRequire(import.meta.url)("fast-check") as typeof FastCheck);
  } catch (cause) {
    const fix = "Random arguments need fast-check. Run: npm install --save-dev fast-check";
    throw new PchainError(fix, { cause });
  }
}

/** Evenly drawn 64-bit amounts are all huge, and every call with them fails. So sizes vary too. */
function integers(type: IntegerType): Values {
  const fc = fastCheck();
  const bits = Number(type.slice(1));
  const max = (1n << BigInt(type.startsWith("i") ? bits - 1 : bits)) - 1n;
  const min = type.startsWith("i") ? -max - 1n : 0n;
  const anySize = fc.tuple(fc.bigInt(min, max), fc.nat(bits - 1));
  return fc
    .oneof(
      { weight: 3, arbitrary: fc.bigInt(min < 0n ? -100n : 0n, 100n) },
      { weight: 3, arbitrary: anySize.map(([value, shift]) => value >> BigInt(shift)) },
      { weight: 1, arbitrary: fc.constantFrom(0n, 1n, max, max - 1n, min, max / 2n + 1n) },
    )
    .map((value) => (bits > 32 ? value : Number(value)));
}

/** Random values of an ABI type, in the form that decoding gives. */
export function arbitraryOf(
  abi: AbiTypes,
  type: AbiType,
  options: ArbitraryOptions = {},
  depth = 0,
): Values {
  const fc = fastCheck();
  const inner = (one: AbiType): Values => arbitraryOf(abi, one, options, depth + 1);
  const list = <T>(make: () => FastCheck.Arbitrary<T[]>): FastCheck.Arbitrary<T[]> =>
    depth > MAX_DEPTH ? fc.constant(0).map(() => []) : make();
  const bytes = (size: number): FastCheck.Arbitrary<Uint8Array> =>
    fc.uint8Array({ minLength: size, maxLength: size });

  if (isIntegerType(type)) return integers(type);
  if (type === "bool") return fc.boolean();
  if (type === "string") return fc.oneof(fc.string(SHORT), fc.string({ unit: "binary", ...SHORT }));
  if (type === "bytes") return fc.uint8Array(SHORT);
  if (type === "address") {
    const known = fc.constantFrom(...(options.addresses ?? Object.values(accounts)));
    if (options.addresses) return known;
    return fc.oneof({ weight: 4, arbitrary: known }, bytes(32).map(toBase64url));
  }
  if ("fixedBytes" in type) return bytes(type.fixedBytes);
  if ("array" in type) return list(() => fc.array(inner(type.array), SHORT));
  if ("set" in type) {
    const items = list(() => fc.uniqueArray(inner(type.set), { ...SHORT, selector: String }));
    return items.map((all) => new Set(all));
  }
  if ("map" in type) {
    const selector = ([key]: [AbiValue, AbiValue]): string => String(key);
    const pair = (): FastCheck.Arbitrary<[AbiValue, AbiValue]> =>
      fc.tuple(inner(type.map.key), inner(type.map.value));
    return list(() => fc.uniqueArray(pair(), { ...SHORT, selector })).map((all) => new Map(all));
  }
  if ("option" in type) {
    if (depth > MAX_DEPTH) return fc.constant(null);
    return fc.option(inner(type.option).map((some) => (isOption(type.option) ? { some } : some)));
  }
  if ("result" in type) {
    const side = (name: "ok" | "err"): Values =>
      inner(type.result[name]).map((value) => ({ [name]: value }));
    return fc.oneof(side("ok"), side("err"));
  }
  const definition = definitionOf(abi, type.defined);
  if (definition.kind === "enum") return fc.constantFrom(...definition.variants);
  const record = (fields: AbiField[], first: [string, Values][] = []): Values => {
    const model = [...first, ...fields.map(({ name, type }) => [name, inner(type)] as const)];
    return fc.record(Object.fromEntries(model), { noNullPrototype: true });
  };
  if (definition.kind === "struct") return record(definition.fields);
  const variants = depth > MAX_DEPTH ? shallowest(abi, type.defined) : definition.variants;
  return fc.oneof(
    ...variants.map(({ name, fields }) => record(fields, [["kind", fc.constant(name)]])),
  );
}

/** The variants of an enum with data whose values can end soonest. */
function shallowest(abi: AbiTypes, name: string): AbiVariant[] {
  const ending = new Set<string>();
  const ends = (type: AbiType): boolean => {
    if (typeof type === "string") return true;
    if ("result" in type) return ends(type.result.ok) && ends(type.result.err);
    return !("defined" in type) || ending.has(type.defined);
  };
  const allEnd = ({ fields }: { fields: AbiField[] }): boolean =>
    fields.every(({ type }) => ends(type));
  const canEnd = (one: AbiDefinition): boolean =>
    one.kind === "enum" || (one.kind === "struct" ? allEnd(one) : one.variants.some(allEnd));

  const { variants } = definitionOf(abi, name) as { variants: AbiVariant[] };
  while (!variants.some(allEnd)) {
    const next = Object.keys(abi.types).filter(
      (key) => !ending.has(key) && canEnd(abi.types[key]!),
    );
    if (next.length === 0) {
      throw new PchainError(
        `Every variant of ${quote(name)} contains itself, so none can be drawn.`,
      );
    }
    for (const key of next) ending.add(key);
  }
  return variants.filter(allEnd);
}

function callOf(method: string, args: AbiValue[]): object {
  type Callable = Record<string, (...values: AbiValue[]) => unknown>;
  const on = (contract: Callable): unknown => contract[method]!(...args);
  // Not enumerable, so that a counterexample shows only the method and its arguments.
  return Object.defineProperty({ method, args }, "on", { value: on });
}

/**
 * Random calls of some of a contract's methods, or of every `@call` method but its init, for fast-check.
 *
 * @example
 * fc.asyncProperty(fc.array(arbitraryCall(Token)), async (calls) => {
 *   for (const call of calls) await call.on(token).outcome();
 * });
 */
export function arbitraryCall<Methods, const Name extends keyof Methods = keyof Methods>(
  { abi }: Pick<ContractType<Methods, unknown>, "abi" | "at">,
  options: ArbitraryOptions & { methods?: readonly Name[] } = {},
): FastCheck.Arbitrary<ArbitraryCall<Methods, Name>> {
  const fc = fastCheck();
  const chosen = options.methods?.map(
    (name) =>
      abi.methods.find((method) => memberName(abi, method) === name) ??
      findMethod(abi, String(name)),
  );
  const methods =
    chosen ?? abi.methods.filter(({ kind, name }) => kind === "call" && name !== abi.init);
  if (methods.length === 0 || options.addresses?.length === 0) {
    throw new PchainError(
      "arbitraryCall needs at least one method, and one address, to draw from.",
    );
  }
  const calls = methods.map((method) =>
    fc
      .tuple(...method.parameters.map(({ type }) => arbitraryOf(abi, type, options)))
      .map((args) => {
        session.isRandom = true;
        return callOf(memberName(abi, method), args) as ArbitraryCall<Methods, Name>;
      }),
  );
  return fc.oneof(...calls);
}
