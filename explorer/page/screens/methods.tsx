import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type {
  CallReply,
  CallRequest,
  Methods,
  MethodView,
  Ref,
  TransactionDetail,
} from "../../api.js";
import { number, short } from "../format.js";
import { type Answer, ask, useReply } from "../node.js";
import { Card, Empty, Loaded, Pager } from "../parts/layout.js";
import { FailureView, Logs, Prints } from "../parts/outcome.js";
import { Code, Docs, StatusBadge } from "../parts/values.js";
import { Link, parameter } from "../router.js";

type Ended = Pick<TransactionDetail, "status" | "failure" | "prints" | "gas"> & {
  command: TransactionDetail["list"]["rows"][number];
};

function Result({ ended, hash }: { ended: Ended; hash?: string }): JSX.Element {
  const { status, gas, command, failure, prints } = ended;
  return (
    <>
      <p class="line">
        <StatusBadge status={status} />
        {command.result && <Code text={command.result} />}
        {gas && <span class="meta">{number(gas)} gas</span>}
        {hash && <Link to={`/tx/${hash}`}>Transaction {short(hash)} →</Link>}
      </p>
      {failure && <FailureView failure={failure} />}
      <Logs command={command} isUndone={status !== "Success"} />
      {prints.length > 0 && <Prints lines={prints} />}
    </>
  );
}

/** Follows the transaction until a block has it. */
function Sent({ hash }: { hash: string }): JSX.Element {
  const stamp = useReply<{ block: string }>("place", { hash }).data?.block ?? "";
  return (
    <Loaded answer={useReply<TransactionDetail>("transaction", { hash }, stamp)}>
      {(detail) => <Result hash={hash} ended={{ ...detail, command: detail.list.rows[0]! }} />}
    </Loaded>
  );
}

function Reply({ answer: { data, problem } }: { answer: Answer<CallReply> }): JSX.Element | null {
  if (problem) return <p class="reason">{problem.message}</p>;
  if (!data) return null;
  if ("hash" in data) return <Sent key={data.hash} hash={data.hash} />;
  return (
    <Result
      ended={{ ...data, status: data.view.exitCode!, gas: data.view.gas, command: data.view }}
    />
  );
}

function Method({
  address,
  method,
  senders,
}: {
  address: string;
  method: MethodView;
  senders: Ref[];
}): JSX.Element {
  const { index, name, kind, parameters, returns, isPayable, docs } = method;
  const [answer, setAnswer] = useState<Answer<CallReply>>({});
  const [isBusy, setBusy] = useState(false);
  const submit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const [from, amount] = ["from", "amount"].map(
      (it) => (form.get(it) as string | null) ?? undefined,
    );
    const request: CallRequest = {
      address,
      method: index,
      words: form.getAll("word") as string[],
      from,
      amount,
    };
    setBusy(true);
    setAnswer(await ask<CallReply>("call", { method: "POST", body: JSON.stringify(request) }));
    setBusy(false);
  };
  return (
    <details class="method">
      <summary>
        <span class={kind === "view" ? "tag read" : "tag write"}>{kind}</span>
        <code>
          <bdi class="strong">{name}</bdi>
          <span class="meta">
            ({parameters.map((it) => `${it.name}: ${it.type}`).join(", ")})
            {returns && `: ${returns}`}
          </span>
        </code>
      </summary>
      <form aria-label={name} onSubmit={(event) => void submit(event)}>
        <Docs text={docs} />
        {parameters.map(({ name: label, type, hint, choices }, at) => (
          <label key={at}>
            <span>
              <bdi>{label}</bdi> <code class="meta">{type}</code>
            </span>
            {choices ? (
              <select name="word">
                {choices.map((choice) => (
                  <option key={choice}>{choice}</option>
                ))}
              </select>
            ) : (
              <input
                name="word"
                placeholder={hint}
                title={hint}
                autocomplete="off"
                autocapitalize="off"
                spellcheck={false}
              />
            )}
          </label>
        ))}
        {isPayable && (
          <label>
            <span>Amount to send</span>
            <input name="amount" placeholder="none, Grays, or 1.5 XPLL" autocomplete="off" />
          </label>
        )}
        <div class="actions">
          {kind !== "view" && (
            <label>
              <span>As</span>
              <select name="from">
                {senders.map((sender) => (
                  <option key={sender.address} value={sender.address}>
                    {sender.name}
                  </option>
                ))}
              </select>
            </label>
          )}
          <button class="primary" aria-disabled={isBusy}>
            {kind === "view" ? "View" : "Call"}
          </button>
        </div>
      </form>
      <div class="result" role="status">
        <Reply answer={answer} />
      </div>
    </details>
  );
}

export function MethodsTab({ address }: { address: string }): JSX.Element {
  return (
    <Card>
      <Loaded answer={useReply<Methods>("methods", { address, from: parameter("from") })}>
        {({ methods, senders }) => (
          <>
            {methods.total === 0 && <Empty>This contract has no methods.</Empty>}
            {methods.rows.map((method) => (
              <Method
                key={`${method.index} ${method.name}`}
                address={address}
                method={method}
                senders={senders}
              />
            ))}
            <Pager page={methods} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
