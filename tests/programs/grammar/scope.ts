// A place in the program that is being generated: what is in reach there, and what may be written.
import { code, fallible, levelOf, oracleCall, quoted, replaceable } from "../code.js";
import { split, typed } from "../code.js";
import { isWide } from "../oracle/integers.js";

/**
 * One way to write an expression or a statement. `make(scope, type)` gives nothing where it does
 * not apply, and may give an integer of another type than the one asked for.
 */
export const rule = (weight, make, feature = undefined) => ({ weight, make, feature });

export const parenthesized = (node) => typed(node.type, code`(${node})`);

export class Scope {
  /** Each has a `kind`, a `name`, and for integers and their containers a `type`. */
  variables = [];
  /** How many more levels expressions and statements may have. */
  depth = 3;
  nesting = 3;
  /** The statements that may leave this place, of "break" and "continue". */
  jumps = [];
  /** Gives the statement that returns from here. */
  exit;
  /** Whether `this` is the contract, and the method that it may call through the chain. */
  hasStorage;
  reentry;
  /** Statements that show the variables which a loop here is meant to change. */
  checks;
  /** Where this is, for the rules that do not apply everywhere. */
  isWrapping;
  isMask;
  isExtended;
  isInCallback;
  isReentered;

  /** `shared` has random, grammar, features, types, declarations, methods and names. */
  constructor(shared) {
    Object.assign(this, shared);
  }

  with(changes) {
    return Object.assign(Object.create(Scope.prototype), this, changes);
  }

  has(feature) {
    return this.features.has(feature);
  }

  /** What is declared outside the method ends in _N, which becomes its number in the contract. */
  newName(stem) {
    return `${stem}${this.names.count++}`;
  }

  pick(choices) {
    return choices.length > 0 ? this.random.pick(choices) : undefined;
  }

  variable(kind, test = () => true) {
    return this.pick(this.variables.filter((one) => one.kind === kind && test(one)));
  }

  /** One of the few types that this program uses. */
  type(test = () => true) {
    return this.pick(this.types.filter(test));
  }

  nativeType() {
    return this.type((type) => !isWide(type));
  }

  /** `node` as the operand of `operator`, in parentheses if it needs them and sometimes if not. */
  operand(node, operator, { bindsFirst = false } = {}) {
    const isLoose = node.level < levelOf(operator) + Number(!bindsFirst);
    return isLoose || this.random.percent(12) ? parenthesized(node) : node;
  }

  /** `node` before a dot. */
  receiver(node) {
    return node.level === undefined ? node : parenthesized(node);
  }

  infix(left, operator, right) {
    // JavaScript takes no prefix operator before `**`.
    const first =
      operator === "**" ? this.receiver(left) : this.operand(left, operator, { bindsFirst: true });
    return code`${first} ${operator} ${this.operand(right, operator)}`;
  }

  /** Never fails. A wide integer gives its lowest 64 bits. */
  cast(node, type) {
    if (isWide(node.type)) {
      const limb = code`${this.receiver(node)}.${node.type === "u256" ? "lo1" : "lo"}`;
      return this.cast(typed("u64", split(limb, oracleCall("lowBits", '"u64"', node))), type);
    }
    const source = code`<${type}>${this.operand(node, "prefix")}`;
    return typed(type, split(source, oracleCall("lowBits", quoted(type), node)), "prefix");
  }

  /** The simplest integer of a type that is no constant. */
  leaf(type) {
    const found = this.variable("integer", (one) => one.type === type) ?? this.variable("integer");
    const read = typed(found.type, found.name);
    return found.type === type ? read : this.cast(read, type);
  }

  /** Has exactly this type wherever it stands. It is no constant, so it cannot fail the build. */
  integer(type) {
    if (this.depth <= 0 || this.random.percent(20)) return this.leaf(type);
    const rules = this.isWrapping ? ["operator"] : ["operator", "integer"];
    const made = this.deeper().apply(rules, type);
    const node = made.type === type ? made : this.cast(made, type);
    const operands = (made.operands ?? []).filter((one) => one.type === type);
    return fallible(node, [...operands.map(parenthesized), this.receiver(this.leaf(type))]);
  }

  /** For a place that expects this type: an argument, a result, or what is assigned. */
  expected(type) {
    return fallible(this.apply(["expected"], type), [this.leaf(type)]);
  }

  condition() {
    const plain = code`(${this.leaf("i32")} > ${split("1", "1n")})`;
    if (this.depth < 0) return plain;
    const rules = this.isWrapping ? ["comparison"] : ["comparison", "condition"];
    return fallible(this.deeper().apply(rules), [plain]);
  }

  string() {
    const plain = this.variable("string")?.name ?? '"ab"';
    if (this.depth <= 0 || this.random.percent(25)) return typed("string", plain);
    const node = this.deeper().apply(["string"]);
    return fallible({ ...split(node, oracleCall("bounded", node)), level: node.level }, [plain]);
  }

  statement() {
    const rules = this.nesting > 0 ? ["statement", "compound"] : ["statement"];
    const node = this.apply(rules);
    return node.simpler ? node : replaceable(node, [""]);
  }

  /** Statements, which end by showing the variables that they declared. */
  statements(count = 1 + this.random.below(2)) {
    const inner = this.with({ variables: [...this.variables], nesting: this.nesting - 1 });
    const body = this.random.list(count, () => inner.statement());
    const declared = inner.variables.slice(this.variables.length);
    return [body, declared.map(({ show }) => (show ? replaceable(show(inner), [""]) : ""))];
  }

  block(count = undefined) {
    return code`{\n${this.statements(count)}}`;
  }

  deeper() {
    return this.with({ depth: this.depth - 1 });
  }

  apply(categories, type = undefined) {
    const rules = categories
      .flatMap((category) => this.grammar[category])
      .filter(({ feature }) => !feature || this.has(feature));
    const total = rules.reduce((sum, { weight }) => sum + weight, 0);
    for (;;) {
      let ticket = this.random.below(total);
      const node = rules.find(({ weight }) => (ticket -= weight) < 0).make(this, type);
      if (node) return node;
    }
  }
}
