// The small things that screens are made of. Text is only ever put in text nodes.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ExitCode, Ref, Text } from "../../api.js";
import { short } from "../format.js";
import { Link } from "../router.js";
import { Icon, type IconName } from "./icon.js";

/** Its colour tells apart two accounts of one name. A contract's is square. */
export function Avatar({ address, isContract }: Ref): JSX.Element {
  const hue = [...address].reduce((sum, it) => (sum * 31 + it.charCodeAt(0)) % 360, 0);
  return <i class={isContract ? "avatar square" : "avatar"} style={{ "--hue": hue }} />;
}

export function Account({ of, tab = "" }: { of: Ref; tab?: string }): JSX.Element {
  return (
    <Link to={`/address/${of.address}${tab}`} class="account" title={of.address}>
      <Avatar {...of} />
      <bdi>{of.name ?? short(of.address)}</bdi>
      {of.isClass && <small>@{of.address.slice(0, 4)}</small>}
    </Link>
  );
}

const LITERAL = /("(?:[^"\\]|\\.)*"?|(?<![\w.])-?\d(?:[\w.]|,(?=\d))*)/;

/** Each string is isolated, so that right-to-left text in it cannot move its neighbours. */
function colour(text: string): JSX.Element[] {
  return text.split(LITERAL).map((part, at) => {
    if (at % 2 === 0) return <span key={at}>{part}</span>;
    return (
      <bdi key={at} dir="ltr" class={part.startsWith('"') ? "string" : "digits"}>
        {part}
      </bdi>
    );
  });
}

export function Code({ text }: { text: Text }): JSX.Element {
  return (
    <code>
      {text.map((part, at) =>
        typeof part === "string" ? colour(part) : <Account key={at} of={part} />,
      )}
    </code>
  );
}

/** A comment of the source, with what it has in backticks as code. */
export function Docs({ text }: { text: string | undefined }): JSX.Element | null {
  const parts = text
    ?.split(/`([^`]+)`/)
    .map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part));
  return text ? <p class="docs">{parts}</p> : null;
}

const STATUSES: Record<ExitCode | "Waiting", [label: string, tone: string, IconName]> = {
  Success: ["Success", "good", "check"],
  Failed: ["Failed", "bad", "cross"],
  GasExhausted: ["Out of gas", "bad", "cross"],
  NotExecuted: ["Not run", "", "skip"],
  Waiting: ["Waiting", "warn", "clock"],
};

export function StatusBadge(props: {
  status: keyof typeof STATUSES;
  isBare?: boolean;
}): JSX.Element {
  const [label, tone, icon] = STATUSES[props.status];
  return (
    <span class={`badge ${tone} ${props.isBare ? "bare" : ""}`} title={label}>
      <Icon name={icon} />
      <span class={props.isBare ? "unseen" : undefined}>{label}</span>
    </span>
  );
}

export function Copyable({ text }: { text: string }): JSX.Element {
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(text);
    setCopied(true);
    setTimeout(() => setCopied(false), 1500);
  };
  return (
    <span class="copyable">
      <code>{text}</code>
      {/* Plain HTTP from another machine has no clipboard. */}
      {isSecureContext && (
        <button
          class="plain"
          aria-label={isCopied ? "Copied" : "Copy"}
          onClick={() => void copy().catch(() => {})}
        >
          <Icon name={isCopied ? "check" : "copy"} />
        </button>
      )}
    </span>
  );
}
