// Finds the variants of each enum with data, and checks that they are numbered as Rust's are.
import { CommonFlags } from "assemblyscript";
import type { ClassDeclaration, ClassPrototype, NamedTypeNode } from "assemblyscript";
import type { Unit } from "../unit.js";
import { byteLiteral } from "./byte-literal.js";
import { isDataEnum } from "./declarations.js";
import type { Declarations, DecoratedClass } from "./declarations.js";

export function variantNumber({ decorator }: DecoratedClass): number | undefined {
  return decorator.args?.length === 1 ? byteLiteral(decorator.args[0]) : undefined;
}

export function prototypeOf(unit: Unit, { declaration }: DecoratedClass): ClassPrototype {
  return unit.program.getElementByDeclaration(declaration) as ClassPrototype;
}

/** For each enum that has variants, those in the order of their numbers. Reports all mistakes. */
export function findVariants(
  unit: Unit,
  { decorated }: Declarations,
): Map<DecoratedClass, DecoratedClass[]> {
  const enums = new Map<DecoratedClass, DecoratedClass[]>();
  for (const variant of decorated.values()) {
    if (variant.role !== "variant") continue;
    const baseDeclaration = prototypeOf(unit, variant).basePrototype?.declaration;
    const base = decorated.get(baseDeclaration as ClassDeclaration);
    if (base && isDataEnum(base)) {
      checkVariant(unit, variant, base);
      enums.set(base, [...(enums.get(base) ?? []), variant]);
    } else {
      const { text, range } = variant.declaration.name;
      unit.error(
        range,
        `The @variant ${text} must extend its enum, which is a class with no fields such as \`@borsh abstract class Action {}\`.`,
      );
    }
  }
  for (const [base, variants] of enums) {
    if (variants.some((variant) => variantNumber(variant) === undefined)) continue;
    variants.sort((a, b) => variantNumber(a)! - variantNumber(b)!);
    checkTogether(unit, base.declaration.name.text, variants);
  }
  return enums;
}

function checkVariant(unit: Unit, variant: DecoratedClass, base: DecoratedClass): void {
  const { declaration, decorator, fields } = variant;
  if (variantNumber(variant) === undefined) {
    unit.error(
      decorator.range,
      "@variant takes the variant's byte, written as a number from 0 to 255: @variant(0).",
    );
  }
  if (declaration.is(CommonFlags.Abstract)) {
    unit.error(declaration.name.range, "A @variant cannot be abstract. Remove `abstract`.");
  }
  const kind = fields.find(({ name }) => name.text === "kind");
  if (kind) {
    unit.error(
      kind.name.range,
      "In TypeScript and JSON, `kind` holds the variant's name, so it cannot be a field too. Rename the field; its bytes stay the same.",
    );
  }
  const { typeArguments, range } = declaration.extendsType as NamedTypeNode;
  const given = (typeArguments ?? []).map((type) => type.range.toString());
  if (given.join() !== parametersOf(declaration).join()) {
    const list = `<${parametersOf(base.declaration).join(", ")}>`.replace("<>", "");
    unit.error(
      range,
      `A variant has just the type parameters of its enum. Write \`class ${declaration.name.text}${list} extends ${base.declaration.name.text}${list}\`.`,
    );
  }
}

function parametersOf({ typeParameters }: ClassDeclaration): string[] {
  return (typeParameters ?? []).map(({ name }) => name.text);
}

function checkTogether(unit: Unit, enumName: string, sorted: DecoratedClass[]): void {
  const names = new Set<string>();
  sorted.forEach((variant, index) => {
    const { text, range } = variant.declaration.name;
    if (names.has(text)) {
      unit.error(range, `${enumName} has a variant called ${text} already. Rename one of them.`);
    }
    names.add(text);
    const previous = sorted[index - 1];
    const expected = previous ? variantNumber(previous)! + 1 : 0;
    const number = variantNumber(variant)!;
    if (number < expected) {
      unit.error(
        variant.decorator.range,
        `${previous!.declaration.name.text} is variant ${number} of ${enumName} already. Give each variant a number of its own.`,
      );
    } else if (number > expected) {
      unit.error(
        variant.decorator.range,
        `${enumName} has no variant ${expected}. Number its variants from 0 with no gap, as Rust does, and import the file of each.`,
      );
    }
  });
}
