// The page's address is all its state, so any screen can be shared, reloaded and gone back to.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

export const BASE = "/explorer";

export type Parameters = Record<string, string | number | undefined>;

export function withQuery(path: string, parameters: Parameters): string {
  const given = Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

export function currentPath(): string {
  return location.pathname.replace(/^\/+explorer/, "").replace(/\/+$/, "");
}

export function parameter(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** This screen, with some parameters changed. */
export function here(changes: Parameters): string {
  const parameters = Object.fromEntries(new URLSearchParams(location.search));
  return withQuery(currentPath(), { ...parameters, ...changes });
}

export function navigate(to: string, { isReplacing = false } = {}): void {
  const before = currentPath();
  history[isReplacing ? "replaceState" : "pushState"](null, "", BASE + to);
  if (currentPath().split("/", 3).join() !== before.split("/", 3).join()) scrollTo(0, 0);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Renders again whenever the address changes. */
export function useAddress(): void {
  const [, setAddress] = useState(location.href);
  useEffect(() => {
    const update = (): void => setAddress(location.href);
    addEventListener("popstate", update);
    update();
    return () => removeEventListener("popstate", update);
  }, []);
}

interface LinkProps {
  to: string;
  class?: string;
  title?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

export function Link({ to, isCurrent, ...rest }: LinkProps): JSX.Element {
  const follow = (event: MouseEvent): void => {
    if (event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to);
  };
  return (
    <a {...rest} href={BASE + to} aria-current={isCurrent ? "page" : undefined} onClick={follow} />
  );
}
