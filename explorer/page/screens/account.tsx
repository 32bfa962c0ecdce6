import type { JSX } from "preact";
import type { AccountDetail, DepositRow, TransactionRow } from "../../api.js";
import { number, xpll } from "../format.js";
import { useReply } from "../node.js";
import { Card, Facts, Loaded, Title } from "../parts/layout.js";
import { Deposits, TransactionList } from "../parts/rows.js";
import { Avatar, Copyable, Docs } from "../parts/values.js";
import { Link } from "../router.js";
import { CodeTab } from "./code.js";
import { List } from "./lists.js";
import { MethodsTab } from "./methods.js";
import { PoolTab } from "./staking.js";
import { RawStorageTab, StorageTab } from "./storage.js";

type Tab = [path: string, label: string, isThere: unknown, content: JSX.Element];

function tabsOf({ account: { address }, contract, hasPool }: AccountDetail): Tab[] {
  const transactions = (
    <List<TransactionRow> route="transactions" address={address} isNewestFirst>
      {(rows) => (
        <TransactionList
          rows={rows}
          empty="No transaction here is from this account or names it."
        />
      )}
    </List>
  );
  const stakes = (
    <List<DepositRow> route="deposits" address={address}>
      {(rows) => <Deposits rows={rows} by="operator" />}
    </List>
  );
  const isKnown = contract?.type !== undefined;
  const tabs: Tab[] = [
    ["storage", "Storage", isKnown, <StorageTab key="" address={address} />],
    ["methods", "Methods", isKnown, <MethodsTab key="" address={address} />],
    ["raw", "Raw", contract, <RawStorageTab key="" address={address} />],
    ["transactions", "Transactions", true, transactions],
    ["code", "Code", contract, <CodeTab key="" address={address} />],
    ["stakes", "Stakes", true, stakes],
    ["pool", "Pool", hasPool, <PoolTab key="" address={address} />],
  ];
  return tabs.filter(([, , isThere]) => isThere);
}

function Details({ detail, tab }: { detail: AccountDetail; tab?: string }): JSX.Element {
  const { account, contract, docs, balance, nonce, transactions } = detail;
  const tabs = tabsOf(detail);
  const [current, , , content] = tabs.find(([path]) => path === tab) ?? tabs[0]!;
  const isUnused = !contract && balance === "0" && nonce === "0" && transactions === 0;
  return (
    <>
      <Title
        text={account.name ?? (contract ? "Contract" : "Account")}
        mark={<Avatar {...account} />}
      >
        {contract && (
          <bdi class="badge">{contract.type ? `${contract.type} contract` : "Unknown code"}</bdi>
        )}
      </Title>
      <Copyable text={account.address} />
      <Docs text={docs} />
      <Card>
        <Facts
          facts={[
            ["Balance", xpll(balance)],
            contract ? ["Size", `${number(contract.size)} bytes`] : ["Nonce", number(nonce)],
            ["Transactions", number(transactions)],
          ]}
        />
      </Card>
      {isUnused && !account.name && (
        <p class="note">
          This account has never been used here. If you meant a hash, this chain has no such block
          or transaction.
        </p>
      )}
      {contract && !contract.type && (
        <p class="note">
          This code was not built on this machine and no ABI is stored for it, so it shows as raw
          bytes.
        </p>
      )}
      <nav class="tabs" aria-label="About this account">
        {tabs.map(([path, label]) => (
          <Link key={path} to={`/address/${account.address}/${path}`} isCurrent={path === current}>
            {label}
          </Link>
        ))}
      </nav>
      <div key={current} class="stacked">
        {content}
      </div>
    </>
  );
}

export function AccountScreen({ address, tab }: { address: string; tab?: string }): JSX.Element {
  return (
    <Loaded answer={useReply<AccountDetail>("account", { address })} isScreen>
      {(detail) => <Details detail={detail} tab={tab} />}
    </Loaded>
  );
}
