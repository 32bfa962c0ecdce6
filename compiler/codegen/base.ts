// AssemblyScript's code generator, with the private methods that we override made visible. The
// version is pinned, and the tests of each override fail if its method changes.
import { Compiler } from "assemblyscript";
import type {
  AssertionExpression,
  BinaryExpression,
  BreakStatement,
  CallExpression,
  Constraints,
  ContinueStatement,
  DoStatement,
  Expression,
  ExpressionRef,
  ForOfStatement,
  ForStatement,
  Function,
  FunctionPrototype,
  IfStatement,
  Local,
  Module,
  Node,
  Program,
  Statement,
  SwitchStatement,
  TemplateLiteralExpression,
  TernaryExpression,
  ThrowStatement,
  Token,
  Type,
  UnaryPostfixExpression,
  UnaryPrefixExpression,
  VariableStatement,
  WhileStatement,
} from "assemblyscript";

export type EqualityParts = [
  operator: Token,
  left: Expression,
  leftExpr: ExpressionRef,
  leftType: Type,
  right: Expression,
  rightExpr: ExpressionRef,
  rightType: Type,
  contextualType: Type,
  reportNode: Node,
];

type Call<Name extends keyof Compiler> = Compiler[Name] extends (...args: infer A) => unknown
  ? A
  : never;

/** A call whose arguments are still source, and one whose arguments are compiled. */
export type SourceCall = Call<"compileCallDirect">;
export type CompiledCall = Call<"makeCallDirect">;
export type BuiltInCall = [callee: FunctionPrototype, node: CallExpression, expected: Type];

export interface Overridable {
  compile(): Module;
  compileModuleExports(): void;
  compileExpression(node: Expression, type: Type, constraints?: Constraints): ExpressionRef;
  compileBinaryExpression(node: BinaryExpression, type: Type, c: Constraints): ExpressionRef;
  compileUnaryPrefixExpression(n: UnaryPrefixExpression, t: Type, c: Constraints): ExpressionRef;
  compileUnaryPostfixExpression(n: UnaryPostfixExpression, t: Type, c: Constraints): ExpressionRef;
  compileCommutativeCompareBinaryExpressionFromParts(...parts: EqualityParts): ExpressionRef;
  compileTemplateLiteral(node: TemplateLiteralExpression, c: Constraints): ExpressionRef;
  compileTernaryExpression(node: TernaryExpression, t: Type, c: Constraints): ExpressionRef;
  compileAssertionExpression(node: AssertionExpression, t: Type, c: Constraints): ExpressionRef;
  compileCallExpressionBuiltin(...args: BuiltInCall): ExpressionRef;
  compileIfStatement(node: IfStatement): ExpressionRef;
  compileSwitchStatement(node: SwitchStatement): ExpressionRef;
  compileWhileStatement(node: WhileStatement): ExpressionRef;
  compileDoStatement(node: DoStatement): ExpressionRef;
  compileForStatement(node: ForStatement): ExpressionRef;
  compileBreakStatement(node: BreakStatement): ExpressionRef;
  compileContinueStatement(node: ContinueStatement): ExpressionRef;
  compileStatement(node: Statement): ExpressionRef;
  compileThrowStatement(node: ThrowStatement): ExpressionRef;
  compileForOfStatement(node: ForOfStatement): ExpressionRef;
  compileVariableStatement(node: VariableStatement): ExpressionRef;
  compileCallDirect(...args: SourceCall): ExpressionRef;
  compileCallExpression(node: CallExpression, type: Type, c: Constraints): ExpressionRef;
  compilePropertyAccessExpression(node: Expression, type: Type, c: Constraints): ExpressionRef;
  compileGlobal(...args: Call<"compileGlobal">): boolean;
  compileFunction(...args: Call<"compileFunction">): boolean;
  convertExpression(...args: Call<"convertExpression">): ExpressionRef;
  makeAdd(...args: Call<"makeAdd">): ExpressionRef;
  makeSub(...args: Call<"makeSub">): ExpressionRef;
  makeMul(...args: Call<"makeMul">): ExpressionRef;
  makeDiv(...args: Call<"makeDiv">): ExpressionRef;
  makeRem(...args: Call<"makeRem">): ExpressionRef;
  makePow(...args: Call<"makePow">): ExpressionRef;
  makeShl(...args: Call<"makeShl">): ExpressionRef;
  makeShru(...args: Call<"makeShru">): ExpressionRef;
  makeLocalAssignment(local: Local, value: ExpressionRef, type: Type, tee: boolean): ExpressionRef;
  ensureSmallIntegerWrap(...args: Call<"ensureSmallIntegerWrap">): ExpressionRef;
  makeIsTrueish(...args: Call<"makeIsTrueish">): ExpressionRef;
  makeCallDirect(...args: CompiledCall): ExpressionRef;
  makeAssignment(...args: Call<"makeAssignment">): ExpressionRef;
  makeAbort(...args: Call<"makeAbort">): ExpressionRef;
  makeStaticAbort(...args: Call<"makeStaticAbort">): ExpressionRef;
  ensureStaticString(text: string): ExpressionRef;
  ensureStaticStringPtr(text: string): i64;
  ensureVarargsStub(original: Function): Function;
  ensureRuntimeFunction(instance: Function): i64;
  addRuntimeMemorySegment(buffer: Uint8Array): ReturnType<Compiler["addRuntimeMemorySegment"]>;
  addDebugLocation(...args: Call<"addDebugLocation">): void;
  initDefaultMemory(end: i64): void;
}

type i64 = Compiler["memoryOffset"];

export const OpenCompiler = Compiler as unknown as new (
  program: Program,
) => Omit<Compiler, keyof Overridable> & Overridable;

/** AssemblyScript's 64-bit integers, whose operations it installs as globals. */
export const long = globalThis as unknown as {
  i64_new(low: number, high?: number): i64;
  i64_low(value: i64): number;
};
