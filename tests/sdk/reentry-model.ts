// What tests/contracts/reentry.ts does, on plain objects. A call back in is just a call.
export const PLACES = ["field", "group", "cacher", "vector", "fast", "iterable", "nested"];
const LIMITS = ["limits", "spare", "option", "result", "item", "mapped"];
export const PARTS = ["account", "items", "map", "set", "data", "tags", ...LIMITS];

const newLimits = (seed) => ({ max: seed, tags: [seed] });

const newAccount = (seed) => ({
  n: seed,
  limits: newLimits(seed),
  spare: newLimits(seed),
  option: newLimits(seed),
  result: newLimits(seed),
  items: [newLimits(seed), newLimits(seed + 1)],
  map: { 0: newLimits(seed) },
  set: [seed],
  data: [seed],
});

function partOf(account, part) {
  if (!account || part === "account") return account;
  if (part === "tags") return account.limits.tags;
  if (part === "item") return account.items[0];
  return part === "mapped" ? account.map[0] : account[part];
}

function read(object, part) {
  if (!object) return [];
  if (part === "account") return [object.n];
  if (part === "items") return object.map(({ max }) => max);
  if (part === "map") return [Object.keys(object).length, ...(object[0] ? [object[0].max] : [])];
  return LIMITS.includes(part) ? [object.max] : [...object];
}

function change(object, part, value) {
  if (!object) return;
  if (part === "account") object.n = value;
  else if (part === "items") object.unshift(newLimits(value));
  else if (part === "map") object[value] = newLimits(value);
  else if (part === "data") object[0] = value;
  else if (LIMITS.includes(part)) object.max = value;
  else object.push(value);
}

function replacePart(account, part, value) {
  if (part === "item") account.items[0] = newLimits(value);
  else if (part === "mapped") account.map[0] = newLimits(value);
  else account[part] = newLimits(value);
}

function removePart(account, part, value) {
  if (part === "mapped") delete account.map[0];
  else if (["spare", "option", "result"].includes(part)) account[part] = undefined;
  else if (account.items.length > 1) account.items.shift();
  if (part === "result") account.error = value;
}

/** Where `wanted` is inside `object`, if anywhere. */
function pathTo(wanted, object) {
  if (object === wanted) return ".";
  for (const [key, value] of Object.entries(object ?? {})) {
    const rest = typeof value === "object" && pathTo(wanted, value);
    if (rest) return `.${key}${rest}`;
  }
  return undefined;
}

export function createModel() {
  const stored = { field: newAccount(0), group: newAccount(2), cacher: newAccount(4) };
  const describe = (object) => JSON.stringify([object, pathTo(object, stored)]);

  /** One call. It knows which of its held objects a call back in has changed, moved or removed. */
  function beginCall() {
    const held = {};
    const disturbed = new Set();
    const seen = [];

    function callOut(steps) {
      const objects = Object.values(held).filter(Boolean);
      const before = objects.map(describe);
      steps.forEach(beginCall().apply);
      objects.forEach((object, at) => describe(object) !== before[at] && disturbed.add(object));
    }

    function apply({ action, place, part, value, inner }) {
      const account = stored[place];
      if (action === "hold") held[part] = partOf(account, part);
      else if (action === "readHeld") seen.push(read(held[part], part));
      else if (action === "changeHeld") change(held[part], part, value);
      else if (action === "read") seen.push(read(partOf(account, part), part));
      else if (action === "change") change(partOf(account, part), part, value);
      else if (action === "callOut") callOut(inner);
      else if (LIMITS.includes(part)) {
        if (account) (action === "replace" ? replacePart : removePart)(account, part, value);
      } else if (action === "replace") held.account = stored[place] = newAccount(value);
      else if (PLACES.indexOf(place) >= PLACES.indexOf("vector")) delete stored[place];
    }

    const mayFail = ({ action, part }) => action.endsWith("Held") && disturbed.has(held[part]);
    return { apply, mayFail, seen };
  }

  return { beginCall };
}
