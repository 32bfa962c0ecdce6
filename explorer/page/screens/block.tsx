import type { JSX } from "preact";
import type { BlockDetail } from "../../api.js";
import { number, percent, time } from "../format.js";
import { useReply } from "../node.js";
import { Card, type Fact, Facts, Loaded, Pager, Title } from "../parts/layout.js";
import { TransactionList } from "../parts/rows.js";
import { Account, Copyable } from "../parts/values.js";
import { Link, parameter } from "../router.js";

export function BlockScreen({ id }: { id: string }): JSX.Element {
  return (
    <Loaded answer={useReply<BlockDetail>("block", { id, from: parameter("from") })} isScreen>
      {(block) => (
        <>
          <Title text={`Block ${number(block.height)}`}>
            <nav class="steps" aria-label="Neighbouring blocks">
              {block.previous && (
                <Link class="button" to={`/block/${block.previous}`}>
                  ← Previous
                </Link>
              )}
              {block.following && (
                <Link class="button" to={`/block/${block.following}`}>
                  Next →
                </Link>
              )}
            </nav>
          </Title>
          <Copyable text={block.hash} />
          <Card>
            <Facts
              facts={[
                ["Time", time(block.timestamp, true)],
                ["Proposer", <Account key="" of={block.proposer} />],
                [
                  "Gas used",
                  `${number(block.gas)} (${percent(Number(block.gas), Number(block.gasLimit))})`,
                ],
                ["Base fee", `${number(block.baseFee)} Grays`],
              ]}
            />
          </Card>
          <Card title="Transactions" aside={block.transactions && number(block.transactions)}>
            <TransactionList
              rows={block.list.rows}
              empty={
                block.transactions === undefined
                  ? "The fork starts from this block of its origin, whose transactions are not copied."
                  : "This block has no transactions."
              }
            />
            <Pager page={block.list} />
          </Card>
          <Card title="Hashes">
            <Facts
              class="fields"
              facts={block.hashes.map(([label, hash]): Fact => [label, <code key="">{hash}</code>])}
            />
          </Card>
        </>
      )}
    </Loaded>
  );
}
