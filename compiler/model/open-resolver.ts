// AssemblyScript's resolver, with the private methods that we override made visible.
import { Resolver } from "assemblyscript";
import type {
  BinaryExpression,
  CallExpression,
  Element,
  Flow,
  LiteralExpression,
  NamedTypeNode,
  Program,
  Property,
  PropertyPrototype,
  ReportMode,
  TernaryExpression,
  Type,
  UnaryPostfixExpression,
  UnaryPrefixExpression,
} from "assemblyscript";

export type NamedTypeArguments = [
  NamedTypeNode,
  Flow | null,
  Element,
  Map<string, Type> | null,
  ReportMode,
];

export type Question<N> = [node: N, flow: Flow, expected?: Type, mode?: ReportMode];

interface Overridable {
  resolveNamedType(...args: NamedTypeArguments): Type | null;
  resolveProperty(prototype: PropertyPrototype, mode?: ReportMode): Property | null;
  getTypeOfElement(element: Element): Type | null;
  lookupLiteralExpression(...args: Question<LiteralExpression>): Element | null;
  resolveBinaryExpression(...args: Question<BinaryExpression>): Type | null;
  resolveCallExpression(...args: Question<CallExpression>): Type | null;
  resolveTernaryExpression(...args: Question<TernaryExpression>): Type | null;
  resolveUnaryPrefixExpression(...args: Question<UnaryPrefixExpression>): Type | null;
  resolveUnaryPostfixExpression(...args: Question<UnaryPostfixExpression>): Type | null;
}

export const OpenResolver = Resolver as unknown as new (
  program: Program,
) => Omit<Resolver, keyof Overridable> & Overridable;
