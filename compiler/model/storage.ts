// Gives each field its key: the number of the field, after the key of the group that it is in.
import { NodeKind } from "assemblyscript";
import type { Class, FieldDeclaration, NewExpression, Type } from "assemblyscript";
import type { AbiStorageEntry } from "../../runtime/abi/abi.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import type { DecoratedClass } from "./declarations.js";
import { findDecorator } from "./decorators.js";
import { docsOf } from "./docs.js";
import { TypeProblem } from "./shapes.js";
import { typeName } from "./type-names.js";
import type { Shape } from "./shapes.js";
import type { TypeTable } from "./types.js";

/** Keys of nested collections start with this byte: see collections/location.ts in the SDK. */
const NESTED_PREFIX = 0xff;
const MAX_STORED_FIELDS = 65_536;

export interface StoredField {
  declaration: FieldDeclaration;
  key: Uint8Array;
  type: Type;
  shape: Shape;
  /** The fields inside a group. */
  children: StoredField[];
  /** Absent for a group, which stores nothing itself. */
  abi?: AbiStorageEntry;
}

interface Group {
  instance: Class;
  source: DecoratedClass;
}

export function layOutFields(types: TypeTable, contract: Group): StoredField[] {
  let count = 0;

  function layOut(groups: Group[], path: string, prefix: number[]): StoredField[] {
    const { instance, source } = groups.at(-1)!;
    return source.fields.flatMap((field, index) => {
      if (++count > MAX_STORED_FIELDS + 1) return [];
      const stored = types.attempt(field.type!.range, (): StoredField => {
        if (count > MAX_STORED_FIELDS) {
          throw new TypeProblem(`A contract has at most ${MAX_STORED_FIELDS} fields in all.`);
        }
        const type = types.fieldType(instance, field);
        const shape = types.shape(type);
        const key = Uint8Array.of(...prefix, index);
        const name = path + field.name.text;
        checkField(field, type, shape, key);
        if (shape.kind !== "Group") {
          const layout =
            shape.kind === "Cacher" ? { value: types.borsh(shape.item) } : types.layout(type);
          const abi = { name, key: toHex(key), layout, ...docsOf(field) };
          return { declaration: field, key, type, shape, children: [], abi };
        }
        if (groups.some((group) => group.source === shape.source)) {
          throw new TypeProblem(`${typeName(type)} contains itself. Make it @borsh instead.`);
        }
        const children = layOut([...groups, shape], `${name}.`, [...key]);
        return { declaration: field, key, type, shape, children };
      });
      return stored ?? [];
    });
  }

  return layOut([contract], "", []);
}

function checkField(field: FieldDeclaration, type: Type, shape: Shape, key: Uint8Array): void {
  const { initializer } = field;
  const exposure = findDecorator(field, ["expose"]);
  if (exposure && shape.kind !== "Group") {
    throw new TypeProblem(
      `@expose gives the contract the methods of a @contractField class, and ${typeName(type)} is not one. To show a value, add a @view method that returns it.`,
      exposure.node.name.range,
    );
  }
  if (shape.kind === "Group" || shape.kind === "Collection") {
    if (key.length === 1 && key[0] === NESTED_PREFIX) {
      throw new TypeProblem(
        "Keys under ff belong to nested collections, so the 256th field must be a plain value. Move this field up.",
      );
    }
    const isPlainNew =
      initializer?.kind === NodeKind.New && (initializer as NewExpression).args.length === 0;
    if (initializer && !isPlainNew) {
      throw new TypeProblem(
        `The initialiser of this field must be \`new ${typeName(type)}()\`. ${shape.kind === "Group" ? "Put starting values on that class's own fields." : "Add entries in a @call method."}`,
        initializer.range,
      );
    }
  } else if (!initializer && needsArguments(shape)) {
    throw new TypeProblem(`${typeName(type)} has no default. Give this field an initialiser.`);
  }
}

function needsArguments(shape: Shape): boolean {
  const constructor = shape.kind === "Struct" ? shape.instance.constructorInstance : null;
  return (
    shape.kind === "Result" ||
    shape.kind === "Union" ||
    Boolean(constructor?.signature.requiredParameters)
  );
}

export function storageEntries(fields: StoredField[]): AbiStorageEntry[] {
  return fields.flatMap(({ abi, children }) => abi ?? storageEntries(children));
}

export interface Part {
  field: StoredField;
  instance: Class;
  /** The names of the fields that lead to it from the contract. */
  path: string[];
  /** Whether each of those fields has `@expose`. */
  isExposed: boolean;
}

/** The groups at any depth, in the order of their keys. */
export function partsIn(fields: StoredField[], outer?: Part): Part[] {
  return fields.flatMap((field) => {
    if (field.shape.kind !== "Group") return [];
    const { declaration } = field;
    const part = {
      field,
      instance: field.shape.instance,
      path: [...(outer?.path ?? []), declaration.name.text],
      isExposed: outer?.isExposed !== false && findDecorator(declaration, ["expose"]) !== undefined,
    };
    return [part, ...partsIn(field.children, part)];
  });
}
