// Functions, classes and interfaces, each made for one program.
import { annotation, code, commas, contractOnly, declaration, replaceable } from "../code.js";
import { typed } from "../code.js";
import { literal, literalOf } from "./constants.js";
import { rule } from "./scope.js";
import { declare, integerVariable, see } from "./variables.js";

/** The scope of a function's body, which gives a `result` of that type. */
export const insideFunction = (scope, variables, result, changes = {}) =>
  scope.with({
    variables,
    jumps: [],
    nesting: Math.min(scope.nesting, 2),
    depth: 2,
    hasStorage: false,
    reentry: undefined,
    checks: undefined,
    exit: (inner) => code`return ${inner.expected(result)};\n`,
    ...changes,
  });

export const functionBody = (scope, count = scope.random.below(3)) =>
  code`{\n${scope.statements(count)}${scope.exit(scope)}}`;

const newSignature = (scope) => ({
  types: [scope.nativeType(), scope.type()],
  result: scope.type(),
});

/** All that follows a function's name. Its last parameter has a default. */
function definition(scope, { types, result }, variables, fallback) {
  const parameters = types.map((type) => integerVariable(scope.newName("p"), type));
  const list = commas(parameters.map(({ name, type }) => [name, annotation(type)]));
  const inner = insideFunction(scope, [...variables, ...parameters], result);
  const shown = replaceable(see(parameters.at(-1).name), [""]);
  const body = [shown, inner.statements(scope.random.below(2)), inner.exit(inner)];
  return code`(${list} = ${fallback})${annotation(result)} {\n${body}}\n`;
}

const callable = (name, signature, hasDefault = true) => ({
  kind: "function",
  name,
  ...signature,
  hasDefault,
});

export function declareFunction(scope) {
  const name = `${scope.newName("helper")}_N`;
  const signature = newSignature(scope);
  const rest = definition(scope, signature, [], literalOf(scope, signature.types[1]));
  scope.declarations.push(declaration(name, code`function ${name}${rest}`));
  scope.variables.push(callable(name, signature));
  return "";
}

/** Three classes in a line, which override `apply` or inherit it, and an object of one of them. */
export function declareHierarchy(scope) {
  const { random } = scope;
  const [contract, base, middle, last, make] = ["Rule", "Base", "Middle", "Last", "make"].map(
    (stem) => `${scope.newName(stem)}_N`,
  );
  const signature = newSignature(scope);
  const { types, result } = signature;
  const field = integerVariable("this.held", scope.type());
  const firstDefault = literalOf(scope, types[1]);
  const apply = (...callables) => {
    const fallback = scope.has("overriddenDefaults") ? literalOf(scope, types[1]) : firstDefault;
    return code`apply${definition(scope, signature, [field, ...callables], fallback)}`;
  };
  const override = () => (random.percent(70) ? apply(callable("super.apply", signature)) : "");
  const relay = definition(
    scope,
    signature,
    [field, callable("this.apply", signature)],
    firstDefault,
  );
  const held = code`held${annotation(field.type)} = ${literalOf(scope, field.type)};\n`;

  // An interface that only a subclass names is met by inherited members.
  const isLate = scope.has("inheritedMembers") && random.percent(50);
  const claim = contractOnly(` implements ${contract}`);
  const viaInterface = random.percent(40);
  const type = viaInterface ? contract : base;
  const first = viaInterface && isLate ? last : base;
  const source = [
    contractOnly(`interface ${contract} {\napply(a: ${types[0]}, b: ${types[1]}): ${result};\n}\n`),
    code`class ${base}${isLate ? "" : claim} {\n${held}${apply()}relay${relay}}\n`,
    code`class ${middle} extends ${base}${isLate ? claim : ""} {\n${override()}}\n`,
    code`class ${last} extends ${middle} {\n${override()}}\n`,
    code`function ${make}(n${annotation("i32")})${annotation(type)} {\n`,
    code`if (n & ${literal(1)}) return new ${first}();\n`,
    code`if (n & ${literal(2)}) return new ${middle}();\nreturn new ${last}();\n}\n`,
  ];
  scope.declarations.push(declaration(make, source));

  const name = scope.newName("object");
  const value = code`${make}(${scope.leaf("i32")})`;
  scope.variables.push(callable(`${name}.apply`, signature, !viaInterface));
  if (!viaInterface) {
    scope.variables.push(callable(`${name}.relay`, signature));
    scope.variables.push(integerVariable(`${name}.held`, field.type));
  }
  return declare(scope, { kind: "object", name }, undefined, value);
}

function call(scope) {
  const { name, types, result, hasDefault } = scope.variable("function") ?? {};
  if (!name) return undefined;
  const given = hasDefault && scope.random.percent(50) ? types.slice(0, -1) : types;
  return typed(result, code`${name}(${commas(given.map((type) => scope.expected(type)))})`);
}

function callStatement(scope) {
  const node = call(scope.deeper());
  return node && see(node);
}

export const rules = { integer: [rule(12, call)], statement: [rule(8, callStatement)] };
