// After `if (owner)`, TypeScript infers Address for `serialize(owner)`. AssemblyScript infers the
// declared `Address | null`, which encodes with a byte more. Deployed contracts may rely on that.
import { LocalFlags, NodeKind, ReportMode } from "assemblyscript";
import type { Expression, Flow, FunctionPrototype, IdentifierExpression } from "assemblyscript";
import { typeName } from "../model/type-names.js";
import { unparenthesized } from "../sources/tree.js";
import type { Unit } from "../unit.js";

/** The toolchain's functions that encode a value of an inferred type, and which argument it is. */
const ENCODED_ARGUMENT = new Map([
  ["serialize", 0],
  ["verifyMerkleProof", 1],
  ["claim", 0],
  ["isClaimed", 0],
]);

export function warnOfNarrowedEncodings(unit: Unit): void {
  const { resolver } = unit;
  const infer = resolver.maybeInferCall.bind(resolver);
  resolver.maybeInferCall = (call, callee, flow, mode = ReportMode.Report) => {
    const instance = infer(call, callee, flow, mode);
    const type = instance?.typeArguments?.[0];
    if (!type?.isNullableReference || call.typeArguments || mode !== ReportMode.Report) {
      return instance;
    }
    const value = encodedArgument(unit, callee, call.args);
    if (value && unit.isUsers(value.range) && isKnownNotNull(value, flow)) {
      const [name, plain] = [value.range.toString(), typeName(type.nonNullableType)];
      unit.warn(
        value.range,
        `${name} is not null here, but is declared \`${plain} | null\`, so it is encoded with a 1 in front. For the plain value, write ${name}!. To keep the 1, write ${callee.name}<${plain} | null>(…).`,
      );
    }
    return instance;
  };
}

function encodedArgument(
  { files, sources }: Unit,
  { name, declaration }: FunctionPrototype,
  args: Expression[],
): Expression | undefined {
  const file = files.get(declaration.range.source);
  const index = file && sources.comesWithToolchain(file) ? ENCODED_ARGUMENT.get(name) : undefined;
  const argument = index === undefined ? undefined : args[index];
  return argument && unparenthesized(argument);
}

function isKnownNotNull(value: Expression, flow: Flow): boolean {
  if (value.kind !== NodeKind.Identifier) return false;
  const local = flow.lookupLocal((value as IdentifierExpression).text);
  return local !== null && flow.isLocalFlag(local.index, LocalFlags.NonNull, false);
}
