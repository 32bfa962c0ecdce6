import type { ComponentChildren, JSX } from "preact";
import type { AccountRow, BlockRow, Page, TransactionRow } from "../../api.js";
import { number, short, xpll } from "../format.js";
import { useReply } from "../node.js";
import { Card, type Column, Loaded, Pager, Table, Title } from "../parts/layout.js";
import { BlockList, TransactionList } from "../parts/rows.js";
import { Account } from "../parts/values.js";
import { parameter } from "../router.js";

interface ListProps<Row> {
  route: string;
  /** Without it, the list is a part of another screen. */
  title?: string;
  address?: string;
  isNewestFirst?: boolean;
  children(rows: Row[]): ComponentChildren;
}

export function List<Row>({
  route,
  title,
  address,
  isNewestFirst,
  children,
}: ListProps<Row>): JSX.Element {
  const answer = useReply<Page<Row>>(route, { address, from: parameter("from") });
  return (
    <>
      {title && (
        <Title text={title}>
          {answer.data && <span class="badge">{number(answer.data.total!)}</span>}
        </Title>
      )}
      <Card>
        <Loaded answer={answer}>
          {(page) => (
            <>
              {children(page.rows)}
              <Pager page={page} labels={isNewestFirst ? ["Latest", "Older"] : undefined} />
            </>
          )}
        </Loaded>
      </Card>
    </>
  );
}

export function Blocks(): JSX.Element {
  return (
    <List<BlockRow> route="blocks" title="Blocks" isNewestFirst>
      {(rows) => <BlockList rows={rows} />}
    </List>
  );
}

export function Transactions(): JSX.Element {
  return (
    <List<TransactionRow> route="transactions" title="Transactions" isNewestFirst>
      {(rows) => <TransactionList rows={rows} empty="No transactions yet." />}
    </List>
  );
}

export function Waiting(): JSX.Element {
  return (
    <List<TransactionRow> route="waiting" title="Waiting transactions">
      {(rows) => <TransactionList rows={rows} empty="No transaction is waiting." />}
    </List>
  );
}

const NAME: Column<AccountRow> = ["Name", ({ account }) => <Account of={account} />];
const ADDRESS: Column<AccountRow> = [
  "Address",
  ({ account }) => <code class="meta">{short(account.address)}</code>,
];
const BALANCE: Column<AccountRow> = [">Balance", ({ balance }) => xpll(balance)];

export function Accounts(): JSX.Element {
  const columns: Column<AccountRow>[] = [
    NAME,
    ADDRESS,
    [">Nonce", ({ nonce }) => number(nonce)],
    BALANCE,
  ];
  return (
    <List<AccountRow> route="accounts" title="Accounts">
      {(rows) => <Table rows={rows} columns={columns} empty="No more accounts." />}
    </List>
  );
}

export function Contracts(): JSX.Element {
  const columns: Column<AccountRow>[] = [
    NAME,
    [
      "Class",
      ({ contract }) =>
        contract?.type ? <bdi>{contract.type}</bdi> : <span class="meta">unknown</span>,
    ],
    ADDRESS,
    [">Size", ({ contract }) => `${number(contract?.size ?? 0)} bytes`],
    BALANCE,
  ];
  const empty = `No contracts yet. Deploy one: pchain-as deploy <source> --url ${location.origin}`;
  return (
    <List<AccountRow> route="contracts" title="Contracts" isNewestFirst>
      {(rows) => <Table rows={rows} columns={columns} empty={empty} />}
    </List>
  );
}
