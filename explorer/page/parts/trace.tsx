import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Page, TraceRow } from "../../api.js";
import { count, number } from "../format.js";
import { useReply } from "../node.js";
import { parameter } from "../router.js";
import { Card, Loaded, Pager } from "./layout.js";
import { Code } from "./values.js";

/** Deeper calls are indented no further, so that their text keeps its room. */
const MAX_INDENT = 8;

function Steps({ rows }: { rows: TraceRow[] }): JSX.Element {
  const [closed, setClosed] = useState<TraceRow[]>([]);
  let hiddenBelow = Infinity;
  return (
    <ol class="trace">
      {rows.map((row, at) => {
        const { kind, depth, text, gas } = row;
        if (depth > hiddenBelow) return null;
        const isOpen = !closed.includes(row);
        hiddenBelow = isOpen ? Infinity : depth;
        const toggle = (): void =>
          setClosed(isOpen ? [...closed, row] : closed.filter((it) => it !== row));
        return (
          <li key={at} class={`step-${kind}`} style={{ "--depth": Math.min(depth, MAX_INDENT) }}>
            {kind === "call" || kind === "command" ? (
              <button class="tag" aria-expanded={isOpen} onClick={toggle}>
                {kind === "call" ? "call" : "run"}
              </button>
            ) : (
              <span class={`tag ${kind}`}>{kind === "transfer" ? "send" : kind}</span>
            )}
            {kind === "error" ? <code>{text.join("")}</code> : <Code text={text} />}
            <span class="gas">{gas !== undefined && number(gas)}</span>
          </li>
        );
      })}
    </ol>
  );
}

export function Trace({
  hash,
  stamp,
  isUndone,
}: {
  hash: string;
  stamp: string;
  isUndone: boolean;
}): JSX.Element {
  const from = parameter("step");
  const answer = useReply<Page<TraceRow>>("trace", { hash, from }, stamp);
  const start = from === undefined ? "" : `From step ${from} of `;
  const aside = answer.data && `${start}${count(answer.data.total!, "step")}, with their gas`;
  return (
    <Card
      title="Trace"
      aside={
        <>
          {aside}
          {isUndone && <span class="badge bad">All undone</span>}
        </>
      }
    >
      <Loaded answer={answer}>
        {(page) => (
          <>
            <Steps rows={page.rows} />
            <Pager page={page} name="step" />
          </>
        )}
      </Loaded>
    </Card>
  );
}
