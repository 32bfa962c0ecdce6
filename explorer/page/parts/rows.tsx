import type { JSX } from "preact";
import type { BlockRow, DepositRow, TransactionRow } from "../../api.js";
import { count, number, short, time, xpll } from "../format.js";
import { Link } from "../router.js";
import { type Column, Empty, Table } from "./layout.js";
import { Account, Code, StatusBadge } from "./values.js";

export function TransactionList({
  rows,
  empty,
}: {
  rows: TransactionRow[];
  empty: string;
}): JSX.Element {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <ul class="feed">
      {rows.map(({ hash, status, summary, commands, signer, height, timestamp, gas }) => (
        <li key={hash}>
          <StatusBadge status={status} isBare />
          <div>
            <p class="line">
              <Code text={summary} />
              {commands > 1 && <span class="badge">+{commands - 1} more</span>}
            </p>
            <p class="meta">
              <Link to={`/tx/${hash}`} class="mono whole-row">
                {short(hash)}
              </Link>
              <span>
                by <Account of={signer} />
              </span>
              {height && <Link to={`/block/${height}`}>block {number(height)}</Link>}
            </p>
          </div>
          {gas && (
            <p class="meta end">
              <span>{number(gas)} gas</span>
              <span>{time(timestamp!)}</span>
            </p>
          )}
        </li>
      ))}
    </ul>
  );
}

function contentsOf(transactions: number | undefined): string {
  if (transactions === undefined) return "the origin's";
  return transactions > 0 ? count(transactions, "transaction") : "empty";
}

export function BlockList({ rows }: { rows: BlockRow[] }): JSX.Element {
  return (
    <ul class="feed">
      {rows.map(({ hash, height, timestamp, transactions, gas }) => (
        <li key={hash}>
          <div>
            <p class="line">
              <Link to={`/block/${height}`} class="whole-row strong">
                Block {number(height)}
              </Link>
            </p>
            <p class="meta">{contentsOf(transactions)}</p>
          </div>
          <p class="meta end kept">
            <span>{number(gas)} gas</span>
            <span>{height === "0" ? "genesis" : time(timestamp)}</span>
          </p>
        </li>
      ))}
    </ul>
  );
}

export function Deposits({
  rows,
  by,
}: {
  rows: DepositRow[];
  by: "owner" | "operator";
}): JSX.Element {
  const first: Column<DepositRow> =
    by === "owner"
      ? ["Owner", ({ owner }) => <Account of={owner} />]
      : ["Pool", ({ operator }) => <Account of={operator} tab="/pool" />];
  const columns: Column<DepositRow>[] = [
    first,
    ["Stakes its rewards", ({ autoStakes }) => (autoStakes ? "Yes" : "No")],
    [">Deposit", ({ balance }) => xpll(balance)],
    [">Staked", ({ stake }) => xpll(stake)],
  ];
  return <Table rows={rows} columns={columns} empty="No deposits." />;
}
