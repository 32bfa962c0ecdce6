// Runs a program's JavaScript, to say what each of its calls must give.
import { render } from "../code.js";
import * as failure from "./failure.js";
import * as integers from "./integers.js";
import * as library from "./library.js";
import { changedFields, deleteEntry, initialFields, newAccount } from "./storage.js";

const MAX_STEPS = 3000;

class Cell {
  constructor(value, byte, next) {
    Object.assign(this, { value, byte, next });
  }
}

const GLOBALS = {
  ...failure,
  ...integers,
  ...library,
  Cell,
  changedFields,
  deleteEntry,
  newAccount,
};

/** A field is encoded when it is assigned, and UTF-8 has no half of a surrogate pair. */
function storeAsUtf8(contract, field) {
  let text;
  const set = (value) => (text = value.toWellFormed());
  Object.defineProperty(contract, field, { enumerable: true, get: () => text, set });
}

/**
 * Makes the program's calls in order, from empty storage. Each outcome has the `fields` after it,
 * and either what it has `seen`, or its `error` and the innermost expression that is `blamed`.
 */
export function runOracle({ declarations, methods, edits, calls }) {
  const nodes = [];
  const tree = [declarations, "return new (class {\n", methods, "})();"];
  let outcome, steps;
  const globals = {
    ...GLOBALS,
    see(value) {
      outcome.seen.push(String(value).toWellFormed());
      return value;
    },
    watch(index, evaluate) {
      try {
        if (++steps > MAX_STEPS) throw new failure.TooCostly();
        return evaluate();
      } catch (error) {
        outcome.blamed ??= nodes[index];
        throw error;
      }
    },
  };
  const source = `"use strict";\n${render(tree, "oracle", edits, nodes)}`;
  const contract = new Function(...Object.keys(globals), source)(...Object.values(globals));

  storeAsUtf8(contract, "label");

  let fields = initialFields();
  return calls.map((args) => {
    [outcome, steps] = [{ seen: [] }, 0];
    try {
      Object.assign(contract, structuredClone(fields)).run_N(...args);
      fields = { ...contract };
      return { seen: outcome.seen, fields };
    } catch (error) {
      if (!(error instanceof failure.Failure || error instanceof failure.TooCostly)) throw error;
      return { error, blamed: outcome.blamed, fields };
    }
  });
}

export const isTooCostly = ({ error }) => error instanceof failure.TooCostly;
