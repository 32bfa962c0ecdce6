import type { JSX } from "preact";
import type { Collection, Entry, Page, StoredField } from "../../api.js";
import { number } from "../format.js";
import { useReply } from "../node.js";
import { Card, Empty, Loaded, Pager } from "../parts/layout.js";
import { Code } from "../parts/values.js";
import {
  currentPath,
  here,
  Link,
  navigate,
  parameter,
  type Parameters,
  withQuery,
} from "../router.js";

const PARTIAL =
  "On a fork, only the keys that were written here can be listed. Look up any other by its key.";

function sizeOf({ total, rows, next, isPartial }: Collection): string | undefined {
  const size = total ?? (next === undefined && !isPartial ? rows.length : undefined);
  return size === undefined ? undefined : `${number(size)} ${size === 1 ? "entry" : "entries"}`;
}

function Entries({ rows, linkTo }: { rows: Entry[]; linkTo(step: string): string }): JSX.Element {
  return (
    <dl class="entries">
      {rows.map(({ key, value, step }, at) => (
        <div key={at}>
          <dt>
            <Code text={key} />
          </dt>
          <dd>
            {!value && <span class="meta">No entry</span>}
            {value && step === undefined && <Code text={value} />}
            {value && step !== undefined && (
              <Link to={linkTo(step)} class="mono">
                {value.join("")} →
              </Link>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** One collection, or the raw storage: a page of it, or the entry that was looked up. */
function Browser({ route, address }: { route: string; address: string }): JSX.Element {
  const [field, path, from, key] = ["field", "path", "from", "key"].map(parameter);
  const listing = useReply<Collection>(route, { address, field, path, from });
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const word = new FormData(event.currentTarget as HTMLFormElement).get("key") as string;
    navigate(here({ key: word || undefined }));
  };
  const linkTo = (step: string): string =>
    withQuery(currentPath(), { field, path: path ? `${path}.${step}` : step });
  return (
    <section class="card">
      <Loaded answer={listing}>
        {(page) => (
          <>
            <header>
              <h2>
                <Code text={page.title} />
              </h2>
              <code class="meta">{page.type}</code>
              <div class="aside">{(page.total !== undefined || !from) && sizeOf(page)}</div>
            </header>
            <form class="look-up" onSubmit={submit}>
              <input
                name="key"
                aria-label="Key"
                placeholder={`Key: ${page.keyType}`}
                defaultValue={key}
                autocomplete="off"
                autocapitalize="off"
              />
              <button>Look up</button>
              {key !== undefined && <Link to={here({ key: undefined })}>Show all</Link>}
            </form>
            {key !== undefined ? (
              <LookUp route={route} parameters={{ address, field, path, key }} linkTo={linkTo} />
            ) : (
              <>
                <Entries rows={page.rows} linkTo={linkTo} />
                {page.isPartial ? (
                  <Empty>{PARTIAL}</Empty>
                ) : (
                  page.rows.length === 0 && <Empty>No entries.</Empty>
                )}
                <Pager page={page} />
              </>
            )}
          </>
        )}
      </Loaded>
    </section>
  );
}

function LookUp(props: {
  route: string;
  parameters: Parameters;
  linkTo(step: string): string;
}): JSX.Element {
  return (
    <Loaded answer={useReply<Collection>(props.route, props.parameters)}>
      {({ rows }) => <Entries rows={rows} linkTo={props.linkTo} />}
    </Loaded>
  );
}

function Field({ address, field }: { address: string; field: StoredField }): JSX.Element {
  const { index, name, type, docs, value, collection } = field;
  const linkTo = (path?: string): string =>
    withQuery(`/address/${address}/storage`, { field: index, path });
  return (
    <li>
      <div title={docs}>
        <bdi class="mono strong">{name}</bdi>
        <code class="meta">{type}</code>
      </div>
      <div>
        {value && <Code text={value} />}
        {!value && !collection && <span class="meta">Not stored, so it has its initial value</span>}
        {collection && (
          <>
            <Entries rows={collection.rows} linkTo={linkTo} />
            <p class="meta">
              {sizeOf(collection)}
              <Link to={linkTo()}>
                {collection.next === undefined ? "Look up a key" : "See all"} →
              </Link>
            </p>
          </>
        )}
      </div>
    </li>
  );
}

function Fields({ address }: { address: string }): JSX.Element {
  return (
    <Card>
      <Loaded answer={useReply<Page<StoredField>>("storage", { address, from: parameter("from") })}>
        {(page) => (
          <>
            {page.total === 0 && <Empty>This contract has no fields.</Empty>}
            <ul class="storage">
              {page.rows.map((field) => (
                <Field key={field.index} address={address} field={field} />
              ))}
            </ul>
            <Pager page={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function StorageTab({ address }: { address: string }): JSX.Element {
  if (parameter("field") === undefined) return <Fields address={address} />;
  return <Browser key={parameter("path")} route="collection" address={address} />;
}

export function RawStorageTab({ address }: { address: string }): JSX.Element {
  return <Browser route="rawStorage" address={address} />;
}
