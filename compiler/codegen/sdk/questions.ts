// Answers the SDK's questions about the whole contract: see fields/questions.ts there.
import { BinaryOp, CommonFlags, ElementKind, LiteralKind, NodeKind } from "assemblyscript";
import { Token, Type, TypeRef } from "assemblyscript";
import type {
  BinaryExpression,
  Class,
  Expression,
  ExpressionRef,
  Function,
  Global,
  Module,
  StringLiteralExpression,
  TemplateLiteralExpression,
} from "assemblyscript";
import { toUtf8 } from "../../../runtime/protocol/bytes.js";
import type { Model } from "../../model/model.js";
import type { Shape } from "../../model/shapes.js";
import type { StoredField } from "../../model/storage.js";
import { libraryClassName } from "../../model/type-names.js";
import { SDK } from "../../sources/source-set.js";
import type { SourceCall } from "../base.js";
import { unparenthesized } from "../../sources/tree.js";
import { RecordingLayer } from "../recording.js";

const QUESTIONS = `${SDK}fields/questions/`;

const RAW_WRITES = ["set", "remove"].map((name) => `${SDK}storage/storage.${name}`);

export const CONTAINERS = ["Array", "Map", "Set"];
const COLLECTIONS = ["Vector", "FastMap", "IterableMap"];
const READINGS = ["Option", "Result", "Entry"];

export class QuestionsLayer extends RecordingLayer {
  protected readonly compiledFunctions = new Set<Function>();
  /** The classes of all that is stored and can be changed in place. */
  protected readonly storedClasses = findStoredClasses(this.model);

  private readonly aboutTypes = new Map<string, (type: Type) => boolean>([
    ["isStoredObject", (type) => this.storedClasses.has(type.getClass()!)],
    ["isCollection", (type) => isOneOf(COLLECTIONS, type)],
  ]);
  /** The questions that only the finished code can answer. A global stands for each. */
  private readonly late = new Map([
    ["watchesUnwrapOr", () => this.watchesUnwrapOr],
    ["assignsCachers", () => this.uses(/^collections\/cacher\/Cacher<.*#__assignTo$/)],
    ["writesFieldKeys", () => this.writesFieldKeys],
    ["meetsOtherWrites", () => this.meetsOtherWrites],
    ["holdsReadings", () => this.holdsReadings],
  ]);
  private writesUnknownKey = false;

  override compile(): Module {
    // Mutable for now, so that no condition is decided by them.
    for (const question of this.late.keys()) {
      this.module.addGlobal(question, TypeRef.I32, true, this.module.i32(0));
    }
    return super.compile();
  }

  override compileFunction(instance: Function, force?: boolean): boolean {
    this.compiledFunctions.add(instance);
    return super.compileFunction(instance, force);
  }

  override compileCallDirect(...[instance, args, ...rest]: SourceCall): ExpressionRef {
    if (RAW_WRITES.includes(instance.internalName) && !this.isOwnKey(args[0])) {
      this.writesUnknownKey = true;
    }
    if (!instance.internalName.startsWith(QUESTIONS)) {
      return super.compileCallDirect(instance, args, ...rest);
    }
    this.currentType = Type.bool;
    if (this.late.has(instance.name)) {
      // Compared, since AssemblyScript would look for the declaration of a bare global.
      const { module } = this;
      return module.binary(
        BinaryOp.NeI32,
        module.global_get(instance.name, TypeRef.I32),
        module.i32(0),
      );
    }
    const answer = this.aboutTypes.get(instance.prototype.name)!;
    return this.module.i32(Number(answer(instance.typeArguments![0]!)));
  }

  /** By now all of the contract's code has been compiled. */
  override initDefaultMemory(): void {
    for (const [question, holds] of this.late) {
      const answer = this.module.i32(Number(holds()));
      this.module.removeGlobal(question);
      this.module.addGlobal(question, TypeRef.I32, false, answer);
    }
    super.initDefaultMemory();
  }

  protected get meetsOtherWrites(): boolean {
    return this.writesFieldKeys || this.uses(/^internal\/outgoing\/sendCall$/);
  }

  /** An Option that is used on the spot has no time to get out of date. */
  protected get holdsReadings(): boolean {
    const holds = ({ declaration, signature, localsByIndex }: Function): boolean => {
      const isContainer = signature.thisType && isOneOf(CONTAINERS, signature.thisType);
      if (!isContainer && !this.isAuthored(declaration.range)) return false;
      return localsByIndex.some(({ type }) => hasReading(type));
    };
    return this.meetsOtherWrites && [...this.compiledFunctions].some(holds);
  }

  private get watchesUnwrapOr(): boolean {
    if (this.uses(/^fields\/fallback\/watchUnwrapOr</)) return true;
    const fallbacks = this.instancesOf(/^option\/Option<.*#unwrapOr$/);
    return (
      this.meetsOtherWrites &&
      fallbacks.some(({ signature }) => isOneOf(COLLECTIONS, signature.returnType))
    );
  }

  private get writesFieldKeys(): boolean {
    const isPassedOn = this.functionTable.some((one) => RAW_WRITES.includes(one.internalName));
    return this.writesUnknownKey || isPassedOn;
  }

  /** Whether the key is text that starts with a character above the number of any field. */
  private isOwnKey(key: Expression | undefined): boolean {
    const [first] = toUtf8(key ? this.knownStart(key) : "");
    return first !== undefined && first >= this.model.fields.length;
  }

  /** What the text of `expression` is sure to start with. */
  private knownStart(expression: Expression): string {
    const node = unparenthesized(expression);
    if (node.kind === NodeKind.Binary) {
      const { operator, left } = node as BinaryExpression;
      return operator === Token.Plus ? this.knownStart(left) : "";
    }
    const element = node.kind === NodeKind.Identifier ? this.lookUp(node) : null;
    const isConstant = element?.kind === ElementKind.Global && element.is(CommonFlags.Const);
    const literal = isConstant ? (element as Global).initializerNode : node;
    if (literal?.isLiteralKind(LiteralKind.String))
      return (literal as StringLiteralExpression).value;
    if (!node.isLiteralKind(LiteralKind.Template)) return "";
    const { tag, parts, expressions } = node as TemplateLiteralExpression;
    return tag ? "" : parts[0] || (expressions[0] ? this.knownStart(expressions[0]) : "");
  }

  protected uses(path: RegExp): boolean {
    return this.instancesOf(path).length > 0;
  }

  /** The compiled functions whose path in the SDK matches. */
  protected instancesOf(path: RegExp): Function[] {
    return [...this.compiledFunctions].filter(
      ({ internalName }) =>
        internalName.startsWith(SDK) && path.test(internalName.slice(SDK.length)),
    );
  }
}

function isOneOf(classes: string[], type: Type): boolean {
  return !type.isNullableReference && classes.includes(libraryClassName(type) ?? "");
}

function hasReading(type: Type): boolean {
  const name = libraryClassName(type) ?? "";
  return READINGS.includes(name) || (type.getClass()?.typeArguments ?? []).some(hasReading);
}

function findStoredClasses({ fields, types }: Model): Set<Class> {
  const found = new Set<Class>();

  function partsOf(shape: Shape): Type[] {
    if (shape.kind === "Union") return types.variantsOf(shape).map(({ instance }) => instance.type);
    if (shape.kind === "Result") return [shape.ok, shape.err];
    if (shape.kind === "Struct") {
      return shape.source.fields.map((field) => types.fieldType(shape.instance, field));
    }
    return "item" in shape ? [shape.item] : "value" in shape ? [shape.value] : [];
  }

  function visit(type: Type): void {
    const shape = types.shape(type);
    if (!["Collection", "Cacher", "Nullable"].includes(shape.kind)) {
      if (!types.isMutable(type) || found.has(type.getClass()!)) return;
      found.add(type.getClass()!);
    }
    partsOf(shape).forEach(visit);
  }

  function visitField({ shape, type, children }: StoredField): void {
    if (shape.kind === "Group") children.forEach(visitField);
    else visit(type);
  }

  fields.forEach(visitField);
  return found;
}
