// Branches, loops and the ways out of them. Every loop counts its rounds, and so ends.
import { code, quoted, replaceable, typed } from "../code.js";
import { literal } from "./constants.js";
import { rule } from "./scope.js";
import { integerVariable, truncation } from "./variables.js";

/** `break`, `continue` or `return`, whichever may stand here. */
export function leave(scope) {
  const canJump = scope.has("jumps") && scope.jumps.length > 0;
  return canJump && scope.random.percent(90) ? `${scope.pick(scope.jumps)};\n` : scope.exit(scope);
}

/** What is changed just before a jump is what flow analysis can forget. */
function earlyExit(scope) {
  if (scope.jumps.length === 0 && scope.random.percent(85)) return undefined;
  const condition = scope.condition();
  const change = scope.apply(["lastChange"]);
  return code`if (${condition}) {\n${change}${leave(scope)}}\n`;
}

function branch(scope) {
  const [condition, yes] = [scope.condition(), scope.block()];
  if (scope.random.percent(50)) {
    return replaceable(code`if (${condition}) ${yes}\n`, ["", [yes, "\n"]]);
  }
  const no = scope.block();
  return replaceable(code`if (${condition}) ${yes} else ${no}\n`, ["", [yes, "\n"], [no, "\n"]]);
}

/** The scope of a loop's body, in which `variables` are new. */
export const insideLoop = (scope, ...variables) =>
  scope.with({ variables: [...scope.variables, ...variables], jumps: ["break", "continue"] });

export function loopBody(scope) {
  const parts = [scope.statements()];
  if (scope.checks || scope.random.percent(65)) {
    const exit = replaceable(earlyExit(scope.with({ nesting: scope.nesting - 1 })), [""]);
    parts.splice(scope.random.below(2), 0, exit);
  }
  return [scope.checks && scope.random.percent(50) ? scope.checks : "", parts];
}

function loop(scope) {
  const { random } = scope;
  const name = scope.newName("k");
  const inner = insideLoop(scope, integerVariable(name, "i32", false));
  const start = code`let ${name} = ${literal(0)}`;
  const rounds = literal(1 + random.below(4));
  const also = random.percent(25) ? code` && (${inner.condition()})` : "";
  const body = loopBody(inner);
  const counted = (statement) => code`{\n${start};\n${statement}\n}\n`;
  const isOver = code`if (${name}++ >= ${rounds}) break;\n`;
  return random.oneOf(
    () => code`for (${start}; ${name} < ${rounds}${also}; ${name}++) {\n${body}}\n`,
    () => code`for (${start}; ${name} < ${rounds}${also}; ++${name}) {\n${body}}\n`,
    () => counted(code`while (${name}++ < ${rounds}${also}) {\n${body}}`),
    () => counted(code`do {\n${body}} while (++${name} < ${rounds}${also});`),
    () => counted(code`${random.pick(["while (true)", "for (;;)"])} {\n${isOver}${body}}`),
  );
}

/** What to switch on, and values that it is likely to have. */
function switchSubject(scope) {
  if (scope.has("strings") && scope.random.percent(40)) {
    return [scope.deeper().string(), ["", "a", "é", "😀"].map(quoted)];
  }
  const type = scope.nativeType();
  const subject = typed(type, scope.infix(scope.deeper().integer(type), "&", literal(3)));
  return [subject, [0, 1, 2, 3].map((n) => literal(n))];
}

function switchStatement(scope) {
  const { random } = scope;
  const [subject, values] = switchSubject(scope);
  const inner = scope.with({ jumps: [...new Set([...scope.jumps, "break"])], depth: 2 });
  const labels = values.filter(() => random.percent(60)).map((value) => code`case ${value}`);
  if (random.percent(70)) labels.splice(random.below(labels.length + 1), 0, "default");
  const cases = labels.map((label) => {
    if (random.percent(15)) return code`${label}:\n`;
    const end = random.percent(60) ? replaceable(leave(inner), [""]) : "";
    return replaceable(code`${label}: {\n${inner.apply(["lastChange"])}${end}}\n`, [""]);
  });
  return code`switch (${subject}) {\n${cases}}\n`;
}

export const rules = {
  compound: [rule(5, branch), rule(4, earlyExit), rule(7, loop), rule(2, switchStatement)],
  jumping: [rule(7, loop), rule(2, switchStatement)],
  lastChange: [rule(3, truncation), rule(2, (scope) => scope.statements(1))],
};
