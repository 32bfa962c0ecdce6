import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { deploy, FAILS, fixture } from "../support/contracts.js";
import { createModel, PARTS, PLACES } from "./reentry-model.js";

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("reentry"));
});

const stepOf = (action, place, part) => ({ action, place, part, value: 0, inner: [] });

/** Few places and parts at a time, so that steps often meet. */
function stepsOn(place) {
  return fc.subarray(PARTS, { minLength: 2, maxLength: 4 }).chain((parts) => {
    const step = (...actions) =>
      fc
        .tuple(fc.constantFrom(...actions), fc.constantFrom(place, place, "field"), fc.nat(11))
        .map(([action, where, n]) => stepOf(action, where, parts[n % parts.length]));
    const write = step("change", "change", "change", "replace", "remove");
    const callOut = fc
      .array(write, { minLength: 1, maxLength: 2 })
      .map((inner) => ({ ...stepOf("callOut", place, "account"), inner }));
    const use = step("hold", "readHeld", "changeHeld", "read");
    const start = [stepOf("replace", place, "account")];
    const holds = parts.map((part) => stepOf("hold", place, part));
    return fc
      .array(fc.oneof(use, use, use, write, callOut), { minLength: 6, maxLength: 16 })
      .map((steps) => [...start, ...holds, ...steps]);
  });
}

/** With values that rise, two objects are equal only if they are the same. */
function numbered(steps, counter = { value: 10 }) {
  return steps.map((step) => ({
    ...step,
    value: (counter.value += 2),
    inner: numbered(step.inner, counter),
  }));
}

/** Keeps the uses of disturbed objects that `keeps` asks for, and gives whether the call failed. */
function compareWithModel(place, steps, keeps) {
  const model = createModel();
  const call = model.beginCall();
  let risks = 0;
  const taken = numbered(steps).filter((step) => {
    if (call.mayFail(step) && !keeps(risks++)) return false;
    call.apply(step);
    return true;
  });
  contract.reset();
  const seen = contract.call("run", taken);
  if (seen === FAILS) return { risks, failed: true };
  expect(seen).toEqual(call.seen);

  const reads = [place, "field"].flatMap((at) => PARTS.map((part) => stepOf("read", at, part)));
  const next = model.beginCall();
  reads.forEach(next.apply);
  expect(contract.call("run", reads)).toEqual(next.seen);
  return { risks, failed: false };
}

test.each(PLACES)("objects held from a %s are as in JavaScript, or fail if disturbed", (place) => {
  let failures = 0;
  const agrees = (steps) => {
    const { risks, failed } = compareWithModel(place, steps, () => false);
    expect(failed).toBe(false);
    for (let risk = 0; risk < risks; risk++) {
      if (compareWithModel(place, steps, (index) => index === risk).failed) failures++;
    }
  };
  fc.assert(fc.property(stepsOn(place), agrees), { seed: PLACES.indexOf(place), numRuns: 30 });
  // Otherwise the steps never met, and the test showed nothing.
  expect(failures).toBeGreaterThan(3);
});
