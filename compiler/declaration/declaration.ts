// Writes `<name>.declaration.ts`: a @useContract class for an ABI, and the types that it needs.
// The ABI may come from anyone, so its text enters only as checked identifiers and comments.
import { definitionsUsedBy, formatType, innerTypes } from "../../runtime/abi/abi.js";
import type { Abi, AbiDefinition, AbiField, AbiMethod, AbiType } from "../../runtime/abi/abi.js";
import { quote } from "../../runtime/protocol/text.js";
import { block, docComment, Scope } from "../client/names.js";
import { obstacleTo, typesOf } from "./limits.js";

const words = (text: string): string[] => text.split(/\s+/);

const SDK_NAMES = words("Address ExternalContract FixedBytes i128 Option Result u128 u256");
/** Keywords of AssemblyScript that TypeScript takes as names, and members of every class. */
const NOT_MEMBERS = words(`abstract as async constructor declare is module namespace of override
  toString`);
/** What this file, or the code that the compiler adds to it, means something else by. */
const NOT_TYPES = words(`Array Map Object Set String Uint8Array borsh useContract variant changetype
  offsetof store from get set type auto bool i8 i16 i32 i64 isize u8 u16 u32 u64 usize f32 f64 v128
  native indexof valueof returnof nonnull`);

export interface Declaration {
  source: string;
  /** One for each method that is left out. */
  warnings: string[];
}

/** The compiler's own names start with two underscores. */
function declare(scope: Scope, wanted: string): string {
  return scope.declare(wanted.replace(/^(?:_|[^\p{ID_Continue}$])+/u, "_"));
}

/** Words that only a type cannot be called. PRFC-1's token has a field `symbol`. */
const ONLY_TYPES = words("any bigint boolean never number object string symbol unknown");

/** For fields and parameters. */
function valueScope(taken: string[] = []): Scope {
  const scope = new Scope([...NOT_MEMBERS, ...taken]);
  scope.release(ONLY_TYPES);
  return scope;
}

class DeclarationWriter {
  readonly imports = new Set(["ExternalContract"]);
  private readonly scope = new Scope([...SDK_NAMES, ...NOT_MEMBERS, ...NOT_TYPES]);
  private readonly className: string;
  private readonly names: Map<string, string>;

  constructor(
    private readonly abi: Abi,
    private readonly methods: AbiMethod[],
  ) {
    this.className = declare(this.scope, abi.name);
    const used = definitionsUsedBy(abi, methods.flatMap(typesOf));
    this.names = new Map([...used].map((name) => [name, declare(this.scope, name)]));
  }

  definitions(): string[][] {
    return [...this.names].flatMap(([key, name]) => this.definition(name, this.abi.types[key]!));
  }

  contract(): string[] {
    const members = this.methods.flatMap((method) => {
      const { name, parameters, returns, docs } = method;
      const scope = valueScope();
      const list = parameters.map(
        (one) => `${declare(scope, one.name)}: ${this.wholeType(one.type)}`,
      );
      const kind = name === this.abi.init ? "init" : method.kind;
      return [
        ...docComment(docs, `\`${method.nonPayable ? "@nonPayable " : ""}@${kind}\``),
        `${name}(${list.join(", ")}): ${returns ? this.wholeType(returns) : "void"};`,
      ];
    });
    const opening = `export declare class ${this.className} extends ExternalContract`;
    return [...docComment(this.abi.docs), "@useContract", ...block(opening, members)];
  }

  private definition(name: string, definition: AbiDefinition): string[][] {
    const docs = docComment(definition.docs);
    if (definition.kind === "enum") {
      const scope = new Scope(NOT_MEMBERS);
      const values = definition.variants.map((variant) => `${declare(scope, variant)},`);
      return [[...docs, ...block(`export enum ${name}`, values)]];
    }
    if (definition.kind === "struct") {
      return [[...docs, "@borsh", ...this.dataClass(name, definition.fields)]];
    }
    const variants = definition.variants.map((variant, index) => {
      const wanted = this.scope.has(variant.name) ? `${name}_${variant.name}` : variant.name;
      const lines = this.dataClass(declare(this.scope, wanted), variant.fields, name);
      return [...docComment(variant.docs), `@variant(${index})`, ...lines];
    });
    return [[...docs, "@borsh", `export abstract class ${name} {}`], ...variants];
  }

  private dataClass(name: string, fields: AbiField[], base?: string): string[] {
    const opening = `export class ${name}${base ? ` extends ${base}` : ""}`;
    if (fields.length === 0) return [`${opening} {}`];
    const scope = valueScope(base ? ["kind"] : []);
    const parameters = fields.flatMap((field) => [
      ...docComment(field.docs),
      `public ${declare(scope, field.name)}: ${this.wholeType(field.type)},`,
    ]);
    const body = base ? block(")", ["super();"]) : [") {}"];
    return block(opening, ["constructor(", ...parameters.map((line) => `  ${line}`), ...body]);
  }

  /** Of a parameter, result or field. `T | null` lets a caller pass a plain `T`. */
  private wholeType(type: AbiType): string {
    const isNullable = typeof type !== "string" && "option" in type && this.isObject(type.option);
    return isNullable ? `${this.type(type.option)} | null` : this.type(type);
  }

  private isObject(type: AbiType): boolean {
    if (typeof type === "string") return ["address", "string", "bytes"].includes(type);
    if ("defined" in type) return this.abi.types[type.defined]!.kind !== "enum";
    return !("option" in type || "result" in type);
  }

  private type(type: AbiType): string {
    if (typeof type === "string") return this.imported(formatType(type));
    if ("defined" in type) return this.names.get(type.defined)!;
    if ("fixedBytes" in type) return `${this.imported("FixedBytes")}<${type.fixedBytes}>`;
    const inner = innerTypes(type).map((one) => this.type(one));
    if ("array" in type) return `${inner[0]}[]`;
    const generic =
      "option" in type ? "Option" : "result" in type ? "Result" : "map" in type ? "Map" : "Set";
    return `${this.imported(generic)}<${inner.join(", ")}>`;
  }

  private imported(name: string): string {
    if (SDK_NAMES.includes(name)) this.imports.add(name);
    return name;
  }
}

export function declarationOf(abi: Abi): Declaration {
  const warnings: string[] = [];
  const methods = abi.methods.filter((method) => {
    const obstacle = obstacleTo(abi, method);
    if (obstacle) {
      warnings.push(
        `The declaration leaves out ${quote(method.name)}, as ${obstacle}. Call it with callUntyped.`,
      );
    }
    return !obstacle;
  });
  const writer = new DeclarationWriter(abi, methods);
  const declarations = [...writer.definitions(), writer.contract()];
  const imports = SDK_NAMES.filter((name) => writer.imports.has(name));
  const head = [
    "// Written by pchain-as build --declaration. Edits are lost at the next build.",
    ...warnings.map((warning) => `// ${warning}`),
    `import { ${imports.join(", ")} } from "pchain-as/assembly";`,
  ];
  const source = `${[head, ...declarations].map((lines) => lines.join("\n")).join("\n\n")}\n`;
  return { source, warnings };
}
