// What came of a command, in a transaction or a view.
import type { JSX } from "preact";
import type { CommandView, Failure, Labelled, LogView } from "../../api.js";
import { type Fact, Facts } from "./layout.js";
import { Account, Code } from "./values.js";

function factsOf(fields: Labelled[]): Fact[] {
  return fields.map(([label, text]) => [label, <Code key={label} text={text} />]);
}

function Log({ log, isUndone }: { log: LogView; isUndone: boolean }): JSX.Element {
  const { emitter, name, fields } = log;
  return (
    <li>
      <p class="line">
        <span class={name && emitter && !isUndone ? "tag event" : "tag"}>
          {name ? "event" : "log"}
        </span>
        {name && <bdi class="mono strong">{name}</bdi>}
        {isUndone && <span class="badge bad">Undone</span>}
      </p>
      <Facts class="pairs" facts={factsOf(fields)} />
      <div class="aside">
        {emitter ? (
          <span>
            emitted by <Account of={emitter} />
          </span>
        ) : (
          <span class="badge warn">Unverified: may be a callee's</span>
        )}
      </div>
    </li>
  );
}

/** @param isUndone A failed transaction keeps its logs, but nothing that they tell has happened. */
export function Logs({
  command,
  isUndone,
}: {
  command: CommandView;
  isUndone: boolean;
}): JSX.Element | null {
  const { rows } = command.logs;
  if (rows.length === 0) return null;
  return (
    <ul class="logs">
      {rows.map((log, at) => (
        <Log key={at} log={log} isUndone={isUndone} />
      ))}
    </ul>
  );
}

export function Fields({ command: { fields, result } }: { command: CommandView }): JSX.Element {
  return (
    <Facts class="fields" facts={factsOf(result ? [...fields, ["→ result", result]] : fields)} />
  );
}

export function FailureView({ failure }: { failure: Failure }): JSX.Element {
  const { reason, source, stack, isSourceChanged } = failure;
  return (
    <div class="failure">
      <p class="reason">{reason}</p>
      {source && (
        <figure>
          <figcaption>
            {source.file}:{source.line}:{source.column}
          </figcaption>
          <pre>
            {source.lines.map((line, at) => (
              <span key={at} class={source.first + at === source.line ? "hit" : undefined}>
                <i aria-hidden="true">{source.first + at}</i>
                <Code text={[line]} />
              </span>
            ))}
          </pre>
        </figure>
      )}
      {isSourceChanged && <p class="meta">The source has changed or gone since this was built.</p>}
      <ol class="stack">
        {stack.map(({ name, place }, at) => (
          <li key={at}>
            at <bdi>{name}</bdi> <span class="meta">{place}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}

export function Prints({ lines }: { lines: string[] }): JSX.Element {
  return <pre class="dump">{lines.join("\n")}</pre>;
}
