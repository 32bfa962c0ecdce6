import type { JSX } from "preact";
import type { CommandView, TransactionDetail } from "../../api.js";
import { count, number, time, xpll } from "../format.js";
import { useReply } from "../node.js";
import { Flame } from "../parts/flame.js";
import { Card, Empty, type Fact, Facts, Loaded, Pager, Title } from "../parts/layout.js";
import { FailureView, Fields, Logs, Prints } from "../parts/outcome.js";
import { Trace } from "../parts/trace.js";
import { Account, Code, Copyable, StatusBadge } from "../parts/values.js";
import { Link, parameter } from "../router.js";

function factsOf(detail: TransactionDetail): Fact[] {
  const { signer, isUnsigned, height, timestamp, gas, gasLimit, fee, baseFee, priorityFee } =
    detail;
  const withNote = (value: JSX.Element | string, note: string): JSX.Element => (
    <>
      {value}
      <small>{note}</small>
    </>
  );
  const sender = withNote(
    <>
      <Account of={signer} /> {isUnsigned && <span class="badge warn">Unsigned</span>}
    </>,
    `nonce ${number(detail.nonce)}`,
  );
  const inclusion = Number(detail.inclusionGas)
    ? `${number(detail.inclusionGas!)} for inclusion; `
    : "";
  const price = `${baseFee ?? `up to ${detail.maxBaseFee}`} + ${priorityFee} Grays per gas`;
  return [
    ["From", sender],
    [
      "Block",
      height &&
        withNote(<Link to={`/block/${height}`}>{number(height)}</Link>, time(timestamp!, true)),
    ],
    [
      "Gas",
      withNote(gas ? number(gas) : "Not known yet", `${inclusion}limit\u00a0${number(gasLimit)}`),
    ],
    ["Fee", withNote(fee ? xpll(fee) : "Not known yet", price)],
  ];
}

function Command({ command, of }: { command: CommandView; of: TransactionDetail }): JSX.Element {
  const { position, title, exitCode, gas, logs } = command;
  const isUndone = of.status !== "Success";
  return (
    <section class="card command" aria-label={`Command ${position + 1}`}>
      <header>
        {of.commands > 1 && <span class="badge">{position + 1}</span>}
        <h2>
          <Code text={title} />
        </h2>
        <div class="aside">
          {logs.next !== undefined && <span>{count(logs.total!, "log")}</span>}
          {gas && <span>{number(gas)} gas</span>}
          {exitCode === "Success" && isUndone ? (
            <span class="badge">Undone</span>
          ) : (
            exitCode && of.commands > 1 && <StatusBadge status={exitCode} />
          )}
        </div>
      </header>
      <Fields command={command} />
      <Logs command={command} isUndone={isUndone} />
      <Pager
        page={logs}
        name="logs"
        also={{ command: position }}
        labels={["First logs", "More logs"]}
      />
    </section>
  );
}

/** @param stamp Changes if the transaction gets into a block, or into another after a revert. */
function Transaction({ hash, stamp }: { hash: string; stamp: string }): JSX.Element {
  const paging = {
    from: parameter("from"),
    command: parameter("command"),
    logs: parameter("logs"),
  };
  const answer = useReply<TransactionDetail>(
    "transaction",
    { hash, ...paging },
    stamp || undefined,
  );
  return (
    <Loaded answer={answer} isScreen>
      {(detail) => (
        <>
          <Title text="Transaction">
            <StatusBadge status={detail.status} />
          </Title>
          <Copyable text={hash} />
          <Card>
            <Facts facts={factsOf(detail)} />
          </Card>
          {detail.note && <p class="note">{detail.note}</p>}
          {detail.failure && (
            <Card title="Why it failed" class="failed">
              <FailureView failure={detail.failure} />
            </Card>
          )}
          <div class="halves">
            <div class="stacked">
              {detail.list.rows.map((command) => (
                <Command key={command.position} command={command} of={detail} />
              ))}
              {detail.commands > detail.list.rows.length && (
                <Card>
                  <Empty>It has {count(detail.commands, "command")}.</Empty>
                  <Pager page={detail.list} />
                </Card>
              )}
              {detail.prints.length > 0 && (
                <Card title="Console">
                  <Prints lines={detail.prints} />
                </Card>
              )}
              {detail.isReplayed && <Flame hash={hash} stamp={stamp} />}
            </div>
            {detail.isReplayed && (
              <Trace hash={hash} stamp={stamp} isUndone={detail.status !== "Success"} />
            )}
          </div>
        </>
      )}
    </Loaded>
  );
}

export function TransactionScreen({ hash }: { hash: string }): JSX.Element {
  return (
    <Loaded answer={useReply<{ block: string }>("place", { hash })} isScreen>
      {({ block }) => <Transaction hash={hash} stamp={block} />}
    </Loaded>
  );
}
