// Asking the node, and asking again when the chain has changed.
import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Status } from "../api.js";
import { BASE, type Parameters, withQuery } from "./router.js";

const POLL_MS = 1000;
const STATUS_TIMEOUT_MS = 15_000;

/** `status` is absent if the node did not answer. */
export interface Problem {
  status?: number;
  message: string;
}

export interface Answer<T> {
  data?: T;
  problem?: Problem;
}

export async function ask<T>(path: string, init?: RequestInit): Promise<Answer<T>> {
  try {
    const response = await fetch(`${BASE}/api/${path}`, init);
    if (response.ok) return { data: (await response.json()) as T };
    return { problem: { status: response.status, message: (await response.text()).trim() } };
  } catch {
    return { problem: { message: "The node does not answer. Is it still running?" } };
  }
}

export interface Live {
  status?: Status;
  isGone: boolean;
}

export const LiveContext = createContext<Live>({ isGone: false });

/** Polling holds no connection, of which a browser allows six for all the tabs of a node. */
export function useLive(): Live {
  const [live, setLive] = useState<Live>({ isGone: false });
  useEffect(() => {
    const poll = async (isFirst = false): Promise<void> => {
      if (isFirst || !document.hidden) {
        const { data } = await ask<Status>("status", {
          signal: AbortSignal.timeout(STATUS_TIMEOUT_MS),
        });
        setLive((old) => {
          const next = { status: data ?? old.status, isGone: !data };
          return JSON.stringify(next) === JSON.stringify(old) ? old : next;
        });
      }
      setTimeout(poll, POLL_MS);
    };
    void poll(true);
  }, []);
  return live;
}

/**
 * A route's reply. What is shown stays until the next one is there, so nothing flickers.
 *
 * @param stamp For a costly reply, all that it depends on. Others follow every change of the chain.
 */
export function useReply<T>(route: string, parameters: Parameters = {}, stamp?: string): Answer<T> {
  const { status, isGone } = useContext(LiveContext);
  const path = withQuery(route, parameters);
  const wanted = `${path} ${stamp === undefined ? status?.version : stamp + status?.names} ${isGone}`;
  const [answer, setAnswer] = useState<Answer<T> & { wanted?: string; path?: string }>({});
  const isAsking = useRef(false);
  useEffect(() => {
    // One at a time, or on a fast chain each request would overtake the one before.
    if (isAsking.current || answer.wanted === wanted) return;
    isAsking.current = true;
    void ask<T>(path).then((next) => {
      isAsking.current = false;
      const isSilent = next.problem && next.problem.status === undefined;
      setAnswer((old) => ({ ...(isSilent && old.path === path ? old : next), wanted, path }));
    });
  });
  return answer;
}
