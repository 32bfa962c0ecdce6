// One run of AssemblyScript's compiler over a contract: its program, and the problems found so far.
import { DiagnosticCategory, DiagnosticMessage, Program } from "assemblyscript";
import * as asc from "assemblyscript";
import type { Element, Range, Source } from "assemblyscript";
import { TaggingResolver } from "./model/resolver.js";
import { isFixed } from "./model/type-names.js";
import { resetBinaryen } from "./output/optimise.js";
import { ContractParser } from "./sources/parser.js";
import { SDK } from "./sources/source-set.js";
import type { SourceFile, SourceSet } from "./sources/source-set.js";
import type { Settings } from "./toolchain.js";

/** The first bytes of memory are the SDK's: see `OUT` and `EMPTY` in internal/blob.ts. */
const STATIC_DATA_START = 16;

const FEATURES: Record<string, asc.Feature> = {
  "bulk-memory": asc.FEATURE_BULK_MEMORY,
  "sign-extension": asc.FEATURE_SIGN_EXTENSION,
};

export interface Mode {
  /** Keeps failure messages, `console.log` and source positions. */
  debug: boolean;
  /** Whether objects carry their class. Only a run that is over knows if they have to. */
  classIds: boolean;
  /** Whether strings are UTF-8 in memory. Only a run that is over knows if they may be. */
  utf8?: boolean;
}

export class Unit {
  readonly program: Program;
  readonly parser: ContractParser;
  readonly resolver: TaggingResolver;
  readonly files = new Map<Source, SourceFile>();
  /** An exception that may have struck inside binaryen, and left it in any state. */
  crash: unknown;

  constructor(
    readonly sources: SourceSet,
    readonly settings: Settings,
    readonly mode: Mode,
  ) {
    // The code generator folds constants with binaryen.
    resetBinaryen(settings);
    const options = asc.newOptions();
    // This tells the standard library that new memory is zeroed. The allocator is the SDK's.
    asc.setRuntime(options, asc.Runtime.Incremental);
    asc.setMemoryBase(options, STATIC_DATA_START);
    asc.setSourceMap(options, mode.debug);
    asc.setOptimizeLevelHints(options, settings.optimizeLevel, settings.shrinkLevel);
    options.features = settings.enable.reduce<number>((all, name) => all | featureNamed(name), 0);

    const program = (this.program = new Program(options));
    this.parser = program.parser = new ContractParser(program.diagnostics, program.sources);
    this.resolver = new TaggingResolver(program, (range) => this.isUsers(range));
    program.resolver = this.resolver as unknown as asc.Resolver;
    // This check of type arguments never ends on `class Address extends ByteValue<Address>`.
    const checkType = program.checkTypeSupported.bind(program);
    program.checkTypeSupported = (type, node) => isFixed(type) || checkType(type, node);
  }

  /** Whether the user wrote this, and not a library's author or the compiler. */
  isUsers({ source }: Range): boolean {
    const file = this.files.get(source);
    return file !== undefined && this.sources.isContractCode(file);
  }

  /** The user's code that generated code stands for. Other places are their own origin. */
  originOf(range: Range): Range {
    return this.parser.origins.get(range.source) ?? range;
  }

  error(range: Range, message: string): void {
    this.report(DiagnosticCategory.Error, range, message);
  }

  warn(range: Range, message: string): void {
    this.report(DiagnosticCategory.Warning, range, message);
  }

  private report(category: DiagnosticCategory, range: Range, message: string): void {
    const diagnostic = DiagnosticMessage.create(0 as asc.DiagnosticCode, category);
    diagnostic.message = message;
    this.program.diagnostics.push(diagnostic.withRange(range));
  }

  get hasErrors(): boolean {
    return this.program.diagnostics.some(asc.isError);
  }

  /** An element of the SDK by its path, such as `internal/blob/same`. */
  sdk<T extends Element>(path: string): T {
    const element = this.program.elementsByName.get(SDK + path);
    if (!element) throw new Error(`The SDK has no ${path}.`);
    return element as T;
  }
}

function featureNamed(name: string): asc.Feature {
  if (Object.hasOwn(FEATURES, name)) return FEATURES[name]!;
  throw new Error(`asconfig.json enables ${name}, which contracts cannot use.`);
}
