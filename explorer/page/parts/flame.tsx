import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { FlameFrame, GasProfile } from "../../api.js";
import { number, percent } from "../format.js";
import { useReply } from "../node.js";
import { here, Link, parameter } from "../router.js";
import { Card, Empty, Loaded } from "./layout.js";

/** Narrower frames show once their caller is zoomed in on. */
const MIN_SHARE = 0.003;
const HELP = "Choose a frame to zoom in, and one above it to zoom out. Arrow keys move.";

/** The graph is one stop for the Tab key. */
function moveFocus(event: KeyboardEvent): void {
  const frame = (event.target as Element).parentElement!;
  const next = {
    ArrowLeft: frame.previousElementSibling,
    ArrowRight: frame.nextElementSibling,
    ArrowUp: frame.parentElement!.closest(".frame"),
    ArrowDown: frame.querySelector(".frame"),
  }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  next?.querySelector("button")?.focus();
}

function Graph({ root, total }: { root: FlameFrame; total: number }): JSX.Element {
  const [zoomed, setZoomed] = useState<FlameFrame[]>([]);
  const [status, setStatus] = useState(HELP);
  const draw = (frame: FlameFrame, above: FlameFrame[], key: number): JSX.Element | null => {
    const only = zoomed[above.length];
    if (only ? only !== frame : frame.width < MIN_SHARE * (zoomed.at(-1) ?? root).width)
      return null;
    const path = [...above, frame];
    const share = only || above.length === 0 ? 1 : frame.width / above.at(-1)!.width;
    const label = `${frame.name}: ${number(frame.gas)} gas, ${percent(frame.gas, total)}`;
    const describe = (): void => setStatus(label);
    return (
      <div key={key} class="frame" style={{ width: `${100 * share}%` }}>
        <button
          class={`gas-${frame.kind}`}
          tabIndex={above.length === 0 ? 0 : -1}
          aria-label={label}
          onClick={() => setZoomed(path)}
          onFocus={describe}
          onMouseEnter={describe}
        >
          <span>
            <bdi>{frame.name}</bdi> <i>{number(frame.gas)}</i>
          </span>
        </button>
        <div>{frame.children.map((child, at) => draw(child, path, at))}</div>
      </div>
    );
  };
  return (
    <>
      <div class="flame" role="group" aria-label="Flame graph" onKeyDown={moveFocus}>
        {draw(root, [], 0)}
      </div>
      <p class="meta flame-status">{status}</p>
    </>
  );
}

function Profile({
  profile,
  isBySource,
}: {
  profile: GasProfile;
  isBySource: boolean;
}): JSX.Element {
  const { gas, categories, deployed, bySource } = profile;
  if (deployed.width === 0) return <Empty>Its commands used no gas.</Empty>;
  const root = (isBySource && bySource) || deployed;
  return (
    <div class="body">
      <Graph key={root} root={root} total={gas} />
      {root === bySource ? (
        <p class="meta">
          Instructions alone, and an estimate: the unoptimised build's proportions, scaled to the
          real gas.
        </p>
      ) : (
        <ul class="legend">
          {categories.map(({ kind, name, gas: part }) => (
            <li key={kind}>
              <i class={`gas-${kind}`} />
              {name} <b>{number(part)}</b> <span class="meta">{percent(part, gas)}</span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

export function Flame({ hash, stamp }: { hash: string; stamp: string }): JSX.Element {
  const answer = useReply<GasProfile>("profile", { hash }, stamp);
  const isBySource = parameter("gas") === "source";
  const choice = answer.data?.bySource && (
    <nav class="switch" aria-label="What the graph shows">
      <Link to={here({ gas: undefined })} isCurrent={!isBySource}>
        Deployed code
      </Link>
      <Link to={here({ gas: "source" })} isCurrent={isBySource}>
        By source
      </Link>
    </nav>
  );
  return (
    <Card title="Gas" aside={choice}>
      <Loaded answer={answer}>
        {(profile) => <Profile profile={profile} isBySource={isBySource} />}
      </Loaded>
    </Card>
  );
}
