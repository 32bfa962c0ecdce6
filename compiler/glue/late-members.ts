// Adds static methods to classes that AssemblyScript has read already. They can name any resolved
// type, also one that is a type argument of a base, or is known only in another file.
import type { Class, ClassDeclaration, ClassPrototype, MethodDeclaration } from "assemblyscript";
import type { Range, Type } from "assemblyscript";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";

/** Private in AssemblyScript's typings. */
interface OpenProgram {
  registerNativeType(name: string, type: Type): void;
  initializeMethod(declaration: MethodDeclaration, parent: ClassPrototype): unknown;
}

export class LateMembers {
  private readonly names = new Map<Type, string>();
  private readonly program: OpenProgram;

  constructor(private readonly unit: Unit) {
    this.program = unit.program as unknown as OpenProgram;
  }

  /** A name that means the type in every file. */
  nameOf(type: Type): string {
    let name = this.names.get(type);
    if (!name) {
      this.names.set(type, (name = `__Type${this.names.size}`));
      this.program.registerNativeType(name, type);
    }
    return name;
  }

  /** Errors inside the method are reported at `origin`. */
  add({ prototype, declaration }: Class, origin: Range, method: Code): void {
    const parsed = this.unit.parser.parseMember(method, declaration as ClassDeclaration, origin);
    this.program.initializeMethod(parsed as MethodDeclaration, prototype);
  }
}
