// The methods of lists that take a function, which may read and assign what is around it.
import { annotation, asBigInt, code, commas, contractOnly, effect, oracleCall } from "../code.js";
import { split, typed } from "../code.js";
import { literal } from "./constants.js";
import { functionBody, insideFunction } from "./functions.js";
import { holdsNumbers, isArray, isTyped, withList } from "./lists.js";
import { rule } from "./scope.js";
import { integerVariable, see } from "./variables.js";

const EXITS = {
  bool: (scope) => scope.condition(),
  void: () => "",
};

/** A function of parameters of these `types`. `result` is an integer type, "bool" or "void". */
function callback(scope, types, result) {
  const parameters = types.map((type) => integerVariable(scope.newName("p"), type));
  const captures = scope.has("captures");
  // As in TypeScript, what was narrowed outside a function is not narrowed inside it.
  const around = captures ? scope.variables.map((one) => ({ ...one, isNarrowed: false })) : [];
  const value = EXITS[result] ?? ((inner) => inner.expected(result));
  // Parameters are listed twice, to be picked more often than what is captured.
  const inner = insideFunction(scope, [...around, ...parameters, ...parameters], result, {
    isInCallback: true,
    isMask: false,
    hasStorage: captures && scope.hasStorage,
    depth: Math.min(scope.depth, 2),
    nesting: Math.min(scope.nesting, 1),
    exit: (at) => code`return ${value(at)};\n`,
  });
  const isAnnotated = scope.random.percent(60);
  const typeOf = (type) => (isAnnotated ? annotation(type) : "");
  const list = commas(parameters.map(({ name, type }) => [name, typeOf(type)]));
  const hasBlock = result === "void" || (scope.depth > 0 && scope.random.percent(50));
  const body = hasBlock ? functionBody(inner, 1 + scope.random.below(2)) : value(inner);
  const source = code`(${list})${typeOf(result)} => ${body}`;
  return split(source, oracleCall("takingBigInts", source));
}

const itemAndIndex = (scope, { type }) => (scope.random.percent(50) ? [type, "i32"] : [type]);

const visit = (scope, list, names, result) =>
  code`${list.name}.${scope.pick(names)}(${callback(scope, itemAndIndex(scope, list), result)})`;

function reduce(scope, list, type) {
  const name = scope.pick(["reduce", "reduceRight"]);
  const combine = callback(scope, [type, ...itemAndIndex(scope, list)], type);
  const start = scope.expected(type);
  return typed(type, code`${list.name}.${name}${contractOnly(`<${type}>`)}(${combine}, ${start})`);
}

function map(scope, list) {
  const type = isTyped(list) ? list.type : scope.type();
  const change = callback(scope, itemAndIndex(scope, list), type);
  const given = holdsNumbers(list) ? split(change, oracleCall("givingNumber", change)) : change;
  return see(
    code`${list.name}.map${isTyped(list) ? "" : contractOnly(`<${type}>`)}(${given}).join()`,
  );
}

/** By a few bits, so that many items tie. Comparisons come in any order: none has an effect. */
function sortByKey(scope) {
  const [name, index] = [scope.newName("many"), scope.newName("k")];
  const length = literal(scope.pick([5, 20, 60, 90]));
  const mask = scope.has("captures") ? code`(${scope.leaf("i32")} & ${literal(14)})` : literal(6);
  const compare = code`(a${annotation("i32")}, b${annotation("i32")}) => (a & ${mask}) - (b & ${mask})`;
  const fill = code`${name}.push((${index} * ${literal(37)}) ^ ${scope.leaf("i32")})`;
  return [
    code`{\nconst ${name}${annotation("i32[]")} = [];\n`,
    code`for (let ${index} = ${literal(0)}; ${index} < ${length}; ${index}++) ${fill};\n`,
    see(code`${name}.sort(${split(compare, oracleCall("givingNumber", compare))}).join()`),
    "}\n",
  ];
}

const callbackRule = (weight, make, test = undefined) =>
  rule(
    weight,
    (scope, type) => scope.depth > 0 && withList(make, test)(scope.deeper(), type),
    "callbacks",
  );

export const rules = {
  integer: [
    callbackRule(6, reduce),
    callbackRule(3, (scope, list) =>
      asBigInt(visit(scope, list, ["findIndex", "findLastIndex"], "bool")),
    ),
  ],
  condition: [callbackRule(5, (scope, list) => visit(scope, list, ["some", "every"], "bool"))],
  statement: [
    callbackRule(5, map),
    callbackRule(5, (scope, list) => effect(visit(scope, list, ["forEach"], "void"))),
    callbackRule(4, (scope, list) => see(code`${visit(scope, list, ["filter"], "bool")}.join()`)),
    callbackRule(2, (scope) => !scope.isInCallback && sortByKey(scope), isArray),
  ],
};
