// A seed's program: one method, what it needs around it, and the calls to make of it.
import { Random } from "../reference/random.js";
import { NATIVE_TYPES, WIDE_TYPES } from "../support/integers.js";
import { annotation, code, commas, contractOnly, split } from "./code.js";
import * as callbacks from "./grammar/callbacks.js";
import * as conditions from "./grammar/conditions.js";
import { randomValue } from "./grammar/constants.js";
import * as control from "./grammar/control.js";
import * as flow from "./grammar/flow.js";
import * as functions from "./grammar/functions.js";
import * as lists from "./grammar/lists.js";
import * as maps from "./grammar/maps.js";
import * as objects from "./grammar/objects.js";
import * as operators from "./grammar/operators.js";
import { Scope } from "./grammar/scope.js";
import * as storage from "./grammar/storage.js";
import * as strings from "./grammar/strings.js";
import * as variables from "./grammar/variables.js";
import { isTooCostly, runOracle } from "./oracle/run.js";

/** The percentage of programs that have each. With few at a time, each is used more densely. */
export const FEATURES = {
  wideIntegers: 45,
  nativeBesideWide: 90,
  mixedSigns: 80,
  literalExpressions: 70,
  jumps: 95,
  objects: 30,
  nullFirst: 50,
  options: 20,
  optionAgainstNull: 100,
  functions: 15,
  classes: 15,
  overriddenDefaults: 80,
  inheritedMembers: 100,
  strings: 35,
  codeUnits: 55,
  lists: 35,
  callbacks: 60,
  captures: 80,
  maps: 12,
  storage: 30,
  reentry: 50,
  heldAcrossCalls: 60,
};

const CALLS = 12;

const TOPICS = [
  callbacks,
  conditions,
  control,
  flow,
  functions,
  lists,
  maps,
  objects,
  operators,
  storage,
  strings,
  variables,
];
const grammar = {};
for (const [category, rules] of TOPICS.flatMap((topic) => Object.entries(topic.rules))) {
  grammar[category] = [...(grammar[category] ?? []), ...rules];
}

/** What a program starts with, so that its features have something to work on. */
const OPENINGS = [
  ["functions", functions.declareFunction],
  ["classes", functions.declareHierarchy],
  ["objects", objects.declareCell],
  ["lists", lists.declareList],
  ["maps", maps.declareTable],
  ["reentry", (scope) => (scope.hasStorage ? storage.declareReentry(scope) : "")],
];

function newScope(seed, without) {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const features = new Set(
    Object.keys(FEATURES).filter(
      (name) => random.percent(FEATURES[name]) && !without.includes(name),
    ),
  );
  const types = new Set(["i32", ...random.list(3, () => random.pick(NATIVE_TYPES))]);
  if (features.has("wideIntegers")) random.list(2, () => types.add(random.pick(WIDE_TYPES)));
  return new Scope({
    ...{ random, grammar, features, types: [...types] },
    ...{ declarations: [], methods: [], names: { count: 0 } },
    hasStorage: features.has("storage"),
    exit: () => split("return seen;\n", "return;\n"),
  });
}

export function generate(seed, without = []) {
  const scope = newScope(seed, without);
  const { random, declarations, methods } = scope;
  const parameters = scope.types.map((type) => variables.integerVariable(scope.newName("a"), type));
  if (scope.has("strings")) parameters.push(strings.stringVariable(scope.newName("a")));
  scope.variables.push(...parameters, ...(scope.hasStorage ? storage.fieldVariables(scope) : []));

  const opening = OPENINGS.filter(([feature]) => scope.has(feature)).map(([, declare]) => declare);
  const start = [variables.declareInteger, ...opening].map((declare) => declare(scope));
  const body = scope.statements(4 + random.below(3));
  const end = scope.variables
    .filter(({ name, show }) => show && !name.includes("."))
    .map(({ show }) => show(scope));
  const list = commas(parameters.map(({ name, type = "string" }) => [name, annotation(type)]));
  const head = code`${contractOnly("@call\n")}run_N(${list})${annotation("string[]")}`;
  methods.push(code`${head} {\n${start}${body}${end}${scope.exit()}}\n`);

  const calls = random.list(CALLS, () => {
    const percentSmall = random.pick([95, 70, 30]);
    return parameters.map(({ type }) =>
      type ? randomValue(random, type, percentSmall) : strings.randomText(random),
    );
  });
  const suitsUtf8 = !scope.has("codeUnits");
  const program = { seed, declarations, methods, calls, suitsUtf8, edits: new Map() };
  repair(program, random.percent(4) ? CALLS : random.below(CALLS / 2));
  return program;
}

/** A call that fails shows one fact, so the expressions that fail most give way to simpler ones. */
function repair(program, allowedFailures) {
  for (;;) {
    const failures = runOracle(program).filter(({ error }) => error);
    const costly = failures.find(isTooCostly);
    if (!costly && failures.length <= allowedFailures) return;
    const share = ({ blamed }) => failures.filter((other) => other.blamed === blamed).length;
    const { blamed } = costly ?? failures.toSorted((a, b) => share(b) - share(a))[0];
    program.edits.set(blamed, blamed.simpler[0]);
  }
}
