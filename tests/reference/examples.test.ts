// Needs no Rust: keeps the stories that `test:reference` compares complete, and true of our runtime.
import { expect, test } from "vitest";
import { Stage } from "./examples/stage.js";
import { EXAMPLES, STORIES } from "./examples/stories.js";

test("no example is left out of the comparison with the real runtime", () => {
  expect(Object.keys(STORIES).sort()).toEqual(EXAMPLES.toSorted());
});

test.for(Object.entries(STORIES))("the story of %s plays as written", async ([name, story]) => {
  const stage = await Stage.create("v1", 1, false);
  expect((await story(stage)).build.name).toBe(name);
  expect(stage.session.unasked).toEqual([]);
});
