// The contract's fields and collections, and calls that come back into it.
import { annotation, asBigInt, code, declaration, effect, oracleCall, quoted } from "../code.js";
import { fallible, split, typed } from "../code.js";
import { storageKey } from "./conditions.js";
import { insideFunction } from "./functions.js";
import { forOf, itemPlace, listVariable, taken } from "./lists.js";
import { nonNull, read } from "./objects.js";
import { rule } from "./scope.js";
import { needle, randomText, stringVariable } from "./strings.js";
import { fieldPlace, integerVariable, see, update } from "./variables.js";

/** The fields that are used just as variables are. */
export const fieldVariables = (scope) => [
  ...scope.types.map((type) => integerVariable(`this.${type}Field`, type)),
  stringVariable("this.label"),
  listVariable("this.tags", "Array", "u16"),
];

const QUEUE = { name: "this.queue", type: "i32" };

const newAccount = (scope) =>
  code`newAccount(${scope.deeper().expected("u64")}, ${scope.deeper().expected("i16")})`;

function storedAccount(scope) {
  if (scope.random.percent(70))
    return scope.pick(["this.account", "this.account", nonNull("this.spare")]);
  const entry = code`this.accounts.get(${storageKey(scope)})`;
  return split(code`${entry}.unwrap()`, oracleCall("present", entry));
}

const accountField = (scope, account = storedAccount(scope)) =>
  fieldPlace(
    account,
    ...scope.pick([
      ["balance", "u64"],
      ["level", "i16"],
    ]),
  );

function balanceOr(scope) {
  const [key, fallback] = [storageKey(scope), scope.expected("u64")];
  const oracle = code`((key, fallback) => this.balances.get(key) ?? fallback)(${key}, ${fallback})`;
  return typed("u64", split(code`this.balances.getOr(${key}, ${fallback})`, oracle));
}

function changeCollection(scope) {
  const key = storageKey(scope);
  const queue = split("this.queue", "bounded(this.queue)");
  return scope.random.oneOf(
    () => code`${queue}.push(${scope.expected("i32")})`,
    () => code`${queue}.push(${scope.expected("i32")})`,
    () => code`this.balances.set(${key}, ${scope.expected("u64")})`,
    () => code`this.balances.set(${key}, ${scope.expected("u64")})`,
    () => code`this.balances.delete(${key})`,
    () => split("this.queue.clear()", "this.queue.length = 0"),
  );
}

function replaceAccount(scope) {
  const key = storageKey(scope);
  return scope.random.oneOf(
    () => code`this.account = ${newAccount(scope)}`,
    () => code`this.spare = ${scope.random.percent(75) ? newAccount(scope) : "null"}`,
    () => code`this.accounts.set(${key}, ${newAccount(scope)})`,
    () => code`this.accounts.set(${key}, ${newAccount(scope)})`,
    () =>
      split(code`this.accounts.delete(${key})`, oracleCall("deleteEntry", "this.accounts", key)),
  );
}

/** Storage is UTF-8, which has no half of a surrogate pair. */
function storedText(scope) {
  const text = needle(scope.deeper());
  return split(text, code`(${text}).toWellFormed()`);
}

function useNotes(scope) {
  const key = storedText(scope);
  return scope.random.oneOf(
    () => effect(code`this.notes.set(${key}, ${storedText(scope)})`),
    () => see(code`this.notes.delete(${key})`),
    () => see(split(code`this.notes.getOr(${key}, "é")`, code`this.notes.get(${key}) ?? "é"`)),
  );
}

/** A Set is encoded only when it is saved, so its words must have no such halves at all. */
function useWords(scope) {
  const word = scope.has("codeUnits")
    ? quoted(randomText(scope.random, 3))
    : needle(scope.deeper());
  return scope.random.percent(70)
    ? effect(code`this.words.add(${word})`)
    : see(code`this.words.${scope.pick(["has", "delete"])}(${word})`);
}

/** A second method, for the first to call through the chain. It changes accounts only in place. */
export function declareReentry(scope) {
  const name = `${scope.newName("again")}_N`;
  const argument = integerVariable(scope.newName("p"), "i32");
  const inner = insideFunction(scope, [...fieldVariables(scope), argument], undefined, {
    hasStorage: true,
    isReentered: true,
    exit: () => split("return seen;\n", "return;\n"),
  });
  const body = [effect(update(inner, accountField(inner))), inner.statements(2), inner.exit()];
  const head = code`${name}(${argument.name}${annotation("i32")})${annotation("string[]")}`;
  scope.methods.push(declaration(name, code`${split("@call\n", "")}${head} {\n${body}}\n`));
  scope.reentry = name;
  return "";
}

/** Gives its argument back. The oracle's is a plain call. */
function reenter(scope) {
  const [name, value] = [scope.reentry, scope.deeper().expected("i32")];
  const oracle = code`((n) => (this.${name}(n), n))(${value})`;
  return split(code`reenter(${quoted(name)}, ${value})`, oracle);
}

/** The field is read before the call, so what the call does to it is overwritten. */
function reenterInUpdate(scope) {
  const call = reenter(scope);
  const oracle = code`this.i32Field = checked("+", "i32", this.i32Field, ${call})`;
  return effect(split(code`this.i32Field += ${call}`, oracle));
}

/** An object in a variable is the stored one, until something else is stored in its place. */
function holdAccount(scope) {
  const name = scope.newName("held");
  const source = fallible(storedAccount(scope), ["this.account"]);
  const between = scope.with({ reentry: undefined }).statements(1);
  const use = [
    effect(update(scope, accountField(scope, name))),
    see(accountField(scope, name).source),
  ];
  return code`{\nconst ${name} = ${source};\n${between}${use}}\n`;
}

/** If the call changes the object, it takes no write, and shows only unchanged fields. */
function holdAcrossCall(scope) {
  const [name, old, changed] = ["held", "old", "changed"].map((stem) => scope.newName(stem));
  const source = fallible(storedAccount(scope), ["this.account"]);
  const unless = (isStale, node) =>
    split(node, code`(assert(!${isStale}, "out of date"), ${node})`);
  const field = accountField(scope, name);
  return [
    code`{\nconst ${name} = ${source};\n`,
    split("", `const ${old} = { ...${name} };\n`),
    effect(reenter(scope)),
    split("", `const ${changed} = changedFields(${old}, ${name});\n`),
    see(unless(`${changed}.includes("${field.name}")`, field.source)),
    effect(unless(`${changed}.length`, update(scope, accountField(scope, name)))),
    "}\n",
  ];
}

const storageRule = (weight, make) =>
  rule(weight, (scope) => scope.hasStorage && make(scope), "storage");
const reentryRule = (weight, make) =>
  rule(weight, (scope) => scope.reentry && make(scope), "reentry");

export const rules = {
  place: [storageRule(4, accountField), storageRule(2, (scope) => itemPlace(scope, QUEUE, false))],
  integer: [
    storageRule(4, (scope) => read(accountField(scope))),
    storageRule(2, (scope) => read(itemPlace(scope, QUEUE))),
    storageRule(2, balanceOr),
    storageRule(1, () => taken("i32", "this.queue.pop()")),
    storageRule(2, (scope) => asBigInt(scope.pick(["this.queue.length", "this.accounts.size"]))),
  ],
  condition: [
    storageRule(
      3,
      (scope) => code`this.${scope.pick(["balances", "accounts"])}.has(${storageKey(scope)})`,
    ),
    storageRule(1, () => typed("bool", "this.spare != null", "!=")),
  ],
  statement: [
    storageRule(9, (scope) => effect(changeCollection(scope))),
    storageRule(8, (scope) => !scope.isReentered && effect(replaceAccount(scope))),
    storageRule(4, useNotes),
    storageRule(3, useWords),
    reentryRule(8, (scope) => effect(reenter(scope))),
    reentryRule(2, reenterInUpdate),
  ],
  compound: [
    storageRule(3, holdAccount),
    rule(6, (scope) => scope.reentry && holdAcrossCall(scope), "heldAcrossCalls"),
    storageRule(1, (scope) => forOf(scope, QUEUE.name, "i32")),
  ],
};
