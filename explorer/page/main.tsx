import { type JSX, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { number } from "./format.js";
import { LiveContext, useLive } from "./node.js";
import { Header } from "./parts/header.js";
import { ProblemCard } from "./parts/layout.js";
import { currentPath, useAddress } from "./router.js";
import { AccountScreen } from "./screens/account.js";
import { BlockScreen } from "./screens/block.js";
import { Home } from "./screens/home.js";
import { Accounts, Blocks, Contracts, Transactions, Waiting } from "./screens/lists.js";
import { SearchScreen } from "./screens/search.js";
import { StakingScreen } from "./screens/staking.js";
import { TransactionScreen } from "./screens/transaction.js";

const LISTS = new Map(
  Object.entries({
    "": Home,
    blocks: Blocks,
    transactions: Transactions,
    waiting: Waiting,
    contracts: Contracts,
    accounts: Accounts,
    staking: StakingScreen,
    search: SearchScreen,
  }),
);

function screenOf([kind = "", id, tab]: string[]): JSX.Element {
  const List = LISTS.get(kind);
  if (List && id === undefined) return <List />;
  if (kind === "tx" && id) return <TransactionScreen hash={id} />;
  if (kind === "block" && id) return <BlockScreen id={id} />;
  if (kind === "address" && id) return <AccountScreen address={id} tab={tab} />;
  return (
    <ProblemCard isScreen problem={{ status: 404, message: "The explorer has no such page." }} />
  );
}

function App(): JSX.Element {
  useAddress();
  const live = useLive();
  const steps = currentPath().split("/").slice(1);
  const screen = steps.slice(0, 2).join("/");
  const main = useRef<HTMLElement>(null);
  const firstScreen = useRef<string | undefined>(screen);
  // As after loading a page, the keyboard and a screen reader go on from its start.
  useLayoutEffect(() => {
    if (firstScreen.current === screen) return;
    firstScreen.current = undefined;
    main.current?.focus({ preventScroll: true });
  }, [screen]);
  const skip = (event: Event): void => {
    event.preventDefault();
    main.current?.focus();
  };
  const fork = live.status?.fork;
  return (
    <LiveContext.Provider value={live}>
      <a class="skip" href="#main" onClick={skip}>
        Skip to the content
      </a>
      <Header section={steps[0] ?? ""} />
      {live.isGone && (
        <p class="banner bad" role="alert">
          The node does not answer. This page will carry on when it is back.
        </p>
      )}
      {fork && (
        <p class="banner">
          A fork of {fork.origin ?? "a saved state"} at block {number(fork.height)}. Nothing done
          here reaches it.
          {fork.hasMoved && " The origin has moved on since, so this is not one moment's state."}
        </p>
      )}
      <main id="main" key={screen} ref={main} tabIndex={-1}>
        {(live.status ?? live.isGone) && screenOf(steps)}
      </main>
    </LiveContext.Provider>
  );
}

render(<App />, document.getElementById("app")!);
