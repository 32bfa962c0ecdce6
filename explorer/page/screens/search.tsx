import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Match } from "../../api.js";
import { number } from "../format.js";
import { useReply } from "../node.js";
import { Card, type Column, Loaded, Table, Title } from "../parts/layout.js";
import { Account } from "../parts/values.js";
import { Link, navigate, parameter } from "../router.js";

/** A hash or an address has one match, which is opened and not listed. */
const COLUMNS: Column<Match>[] = [
  [
    "Match",
    ({ id, account }) =>
      account ? <Account of={account} /> : <Link to={`/block/${id}`}>Block {number(id)}</Link>,
  ],
  ["Kind", ({ account }) => (account ? (account.isContract ? "Contract" : "Account") : "Block")],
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
