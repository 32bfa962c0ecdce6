import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Match } from "../../api.js";
import { useReply } from "../node.js";
import { Card, type Column, Loaded, Table, Title } from "../parts/layout.js";
import { Link, navigate, parameter } from "../router.js";

const COLUMNS: Column<Match>[] = [
  [
    "Match",
    ({ kind, id, label }) => (
      <Link to={`/${kind}/${id}`}>
        <bdi>{label}</bdi>
      </Link>
    ),
  ],
  ["Address", ({ kind, id }) => kind === "address" && <code class="meta">{id}</code>],
];

const NOTHING =
  "Nothing matches. Search for a transaction's or block's hash, a height, an address, or the name of an account or contract.";

function Results({ q }: { q: string }): JSX.Element {
  const answer = useReply<Match[]>("search", { q });
  const [first, second] = answer.data ?? [];
  const only =
    first && (!second || (first.isExact && !second.isExact))
      ? `/${first.kind}/${first.id}`
      : undefined;
  useEffect(() => void (only && navigate(only, { isReplacing: true })), [only]);
  return (
    <Card>
      <Loaded answer={only ? {} : answer}>
        {(rows) => <Table rows={rows} columns={COLUMNS} empty={NOTHING} />}
      </Loaded>
    </Card>
  );
}

export function SearchScreen(): JSX.Element {
  const q = parameter("q") ?? "";
  return (
    <>
      <Title text="Search">
        <bdi class="badge">{q.slice(0, 100)}</bdi>
      </Title>
      <Results key={q} q={q} />
    </>
  );
}
