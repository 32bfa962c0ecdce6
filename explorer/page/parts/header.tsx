import type { JSX } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { number } from "../format.js";
import { LiveContext } from "../node.js";
import { Link, navigate, withQuery } from "../router.js";
import { Icon } from "./icon.js";

const SECTIONS = [
  ["Blocks", "blocks", "block"],
  ["Transactions", "transactions", "tx", "waiting"],
  ["Contracts", "contracts"],
  ["Accounts", "accounts"],
  ["Staking", "staking"],
];

const THEME_KEY = "pchain-as explorer theme";

/** A browser that blocks storage throws at the mere mention of it. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

document.documentElement.dataset.theme = withStorage((it) => it.getItem(THEME_KEY)) ?? "";

/** Switching back to the system's theme follows the system again. */
function switchTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (dataset.theme || system) === "dark" ? "light" : "dark";
  dataset.theme = next === system ? "" : next;
  withStorage((it) => it.setItem(THEME_KEY, dataset.theme!));
}

function SearchBox(): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [word, setWord] = useState("");
  useEffect(() => {
    const focus = (event: KeyboardEvent): void => {
      const isTyping = (event.target as Element).closest("input, select, textarea");
      if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      input.current?.focus();
    };
    addEventListener("keydown", focus);
    return () => removeEventListener("keydown", focus);
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    const q = input.current!.value.trim();
    if (q) navigate(withQuery("/search", { q }));
    setWord("");
  };
  return (
    <form class="search" role="search" onSubmit={submit}>
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        value={word}
        onInput={(event) => setWord(event.currentTarget.value)}
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="Hash, height, address or name"
        maxLength={200}
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
      />
      <kbd aria-hidden="true">/</kbd>
    </form>
  );
}

export function Header({ section }: { section: string }): JSX.Element {
  const { status, isGone } = useContext(LiveContext);
  return (
    <header class="top">
      <div>
        <Link to="" class="brand">
          <Icon name="logo" />
          pchain-as
        </Link>
        <nav aria-label="Sections">
          {SECTIONS.map(([label, ...paths]) => (
            <Link key={label} to={`/${paths[0]}`} isCurrent={paths.includes(section)}>
              {label}
            </Link>
          ))}
        </nav>
        <SearchBox />
        <span class={isGone ? "pulse gone" : "pulse"} title="The latest block">
          {isGone ? "offline" : status && `#${number(status.height)}`}
        </span>
        <button class="plain" onClick={switchTheme} aria-label="Switch between light and dark">
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}
