import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Page } from "../../api.js";
import type { Answer, Problem } from "../node.js";
import { here, Link, type Parameters, parameter } from "../router.js";

interface Parent {
  children?: ComponentChildren;
}

/** A screen's heading, and the title of its tab. */
export function Title({
  text,
  mark,
  children,
}: Parent & { text: string; mark?: JSX.Element }): JSX.Element {
  useEffect(() => void (document.title = `${text} · pchain-as`), [text]);
  return (
    <div class="title">
      {mark}
      <h1>{text}</h1>
      {children}
    </div>
  );
}

export function Card(
  props: Parent & { title?: string; aside?: ComponentChildren; class?: string },
): JSX.Element {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      {props.title && (
        <header>
          <h2>{props.title}</h2>
          {props.aside && <div class="aside">{props.aside}</div>}
        </header>
      )}
      {props.children}
    </section>
  );
}

export function Empty({ children }: Parent): JSX.Element {
  return <p class="empty">{children}</p>;
}

export function ProblemCard({
  problem,
  isScreen,
}: {
  problem: Problem;
  isScreen?: boolean;
}): JSX.Element {
  const message = (
    <p class="empty" role="alert">
      {problem.message}
    </p>
  );
  if (!isScreen) return message;
  return (
    <>
      <Title text={problem.status === 404 ? "Not found" : "This cannot be shown"} />
      <Card>
        {message}
        <footer>
          <Link to="">Go to the overview</Link>
        </footer>
      </Card>
    </>
  );
}

interface LoadedProps<T> {
  answer: Answer<T>;
  isScreen?: boolean;
  children(data: T): ComponentChildren;
}

export function Loaded<T>({
  answer: { data, problem },
  isScreen,
  children,
}: LoadedProps<T>): JSX.Element {
  if (problem) return <ProblemCard problem={problem} isScreen={isScreen} />;
  return data ? <>{children(data)}</> : <p class="empty loading">Loading…</p>;
}

export type Fact = [label: string, value: ComponentChildren];

/** Those with no value are left out. */
export function Facts({
  facts,
  class: kind = "facts",
}: {
  facts: Fact[];
  class?: string;
}): JSX.Element {
  return (
    <dl class={kind}>
      {facts.map(
        ([label, value], at) =>
          value !== undefined && (
            <div key={at}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface PagerProps {
  page: Page<unknown>;
  /** The parameter that says where the page starts, and others that go with it. */
  name?: string;
  also?: Parameters;
  labels?: [first: string, next: string];
}

export function Pager({
  page,
  name = "from",
  also = {},
  labels = ["First", "Next"],
}: PagerProps): JSX.Element | null {
  const isOwn = Object.entries(also).every(([key, value]) => parameter(key) === String(value));
  const isFirst = !isOwn || parameter(name) === undefined;
  if (isFirst && page.next === undefined) return null;
  // A long page is read from its top.
  const rewind = ({ currentTarget }: Event): void => {
    const card = (currentTarget as Element).closest(".card")!;
    if (card.getBoundingClientRect().top < 0) card.scrollIntoView();
  };
  return (
    <footer class="pager" onClick={rewind}>
      {!isFirst && (
        <Link key="first" class="button" to={here({ [name]: undefined })}>
          ⇤ {labels[0]}
        </Link>
      )}
      {page.next !== undefined && (
        <Link key="next" class="button" to={here({ ...also, [name]: page.next })}>
          {labels[1]} →
        </Link>
      )}
    </footer>
  );
}

/** A heading that starts with ">" is of a column of numbers. */
export type Column<Row> = [heading: string, cell: (row: Row) => ComponentChildren];

/** At a phone's width each row becomes a block, whose cells carry their headings. */
export function Table<Row>({
  rows,
  columns,
  empty,
}: {
  rows: Row[];
  columns: Column<Row>[];
  empty: string;
}): JSX.Element {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const alignment = (heading: string): string | undefined =>
    heading[0] === ">" ? "right" : undefined;
  return (
    <table>
      <thead>
        <tr>
          {columns.map(([heading]) => (
            <th key={heading} class={alignment(heading)}>
              {heading.replace(">", "")}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={at}>
            {columns.map(([heading, cell]) => (
              <td key={heading} class={alignment(heading)} data-label={heading.replace(">", "")}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
