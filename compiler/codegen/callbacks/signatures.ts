// AssemblyScript takes a function that gives one integer type for a function that gives another,
// and converts nothing: -1 comes back as the largest u32.
import { ArrowKind, CommonFlags, ElementKind, Node, NodeKind, ParameterKind } from "assemblyscript";
import type {
  Constraints,
  Expression,
  ExpressionRef,
  FunctionExpression,
  FunctionPrototype,
} from "assemblyscript";
import type { Signature, Type } from "assemblyscript";
import { contains } from "../../integers/ranges.js";
import { typeName } from "../../model/type-names.js";
import type { Overridable } from "../base.js";
import { ComparisonsLayer } from "../flow/comparisons.js";

export class SignaturesLayer extends ComparisonsLayer {
  /** A function that is named is called through one that converts its result. */
  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const expected = type.getSignature();
    const isName = node.kind === NodeKind.Identifier || node.kind === NodeKind.PropertyAccess;
    const element = expected && isName && this.unit.isUsers(node.range) ? this.lookUp(node) : null;
    const isPlain =
      element?.kind === ElementKind.FunctionPrototype &&
      !element.isAny(CommonFlags.Instance | CommonFlags.Generic);
    const actual =
      isPlain && this.resolver.resolveFunction(element as FunctionPrototype, null)?.signature;
    const forwards = actual && actual.isAssignableTo(expected!) && changesResult(actual, expected!);
    return super.compileExpression(
      forwards ? forwardingArrow(node, actual.parameterTypes.length) : node,
      type,
      c,
    );
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [, from, to, , node] = args;
    const [actual, expected] = [from.getSignature(), to.getSignature()];
    if (actual && expected && this.unit.isUsers(node.range) && changesResult(actual, expected)) {
      const [given, wanted] = [actual, expected].map(({ returnType }) => typeName(returnType));
      this.refuse(
        `This function gives a ${given}, not a ${wanted}. Declare it to give a ${wanted}.`,
        node.range,
      );
    }
    return super.convertExpression(...args);
  }
}

function changesResult({ returnType: from }: Signature, { returnType: to }: Signature): boolean {
  return (
    from.isIntegerValue && to.isIntegerValue && !(contains(to, from) && from.toRef() === to.toRef())
  );
}

/** `(a, b) => target(a, b)` */
export function forwardingArrow(target: Expression, count: number): FunctionExpression {
  const { range } = target;
  const omitted = Node.createOmittedType(range);
  const names = Array.from({ length: count }, (_, index) =>
    Node.createIdentifierExpression(`~argument ${index}`, range),
  );
  const parameters = names.map((name) =>
    Node.createParameter(ParameterKind.Default, name, omitted, null, range),
  );
  return Node.createFunctionExpression(
    Node.createFunctionDeclaration(
      Node.createEmptyIdentifierExpression(range),
      null,
      CommonFlags.None,
      null,
      Node.createFunctionType(parameters, omitted, null, false, range),
      Node.createExpressionStatement(Node.createCallExpression(target, null, names, range)),
      ArrowKind.Parenthesized,
      range,
    ),
  );
}
