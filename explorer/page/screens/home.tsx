import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Overview } from "../../api.js";
import { number } from "../format.js";
import { LiveContext, useReply } from "../node.js";
import { Card, Facts, Loaded, Title } from "../parts/layout.js";
import { BlockList, TransactionList } from "../parts/rows.js";
import { Link } from "../router.js";

function Start(): JSX.Element {
  return (
    <div class="empty">
      <p>No transactions yet. They show here as they happen. Try:</p>
      <pre class="dump">pchain-as transfer bob 1XPLL --url {location.origin}</pre>
    </div>
  );
}

export function Home(): JSX.Element {
  const { status } = useContext(LiveContext);
  return (
    <Loaded answer={useReply<Overview>("overview")} isScreen>
      {({ blocks, transactions, waiting, contracts, epoch, baseFee }) => (
        <>
          <Title text="Development chain">
            {status && <span class="badge">Protocol {status.protocol.toUpperCase()}</span>}
          </Title>
          <Facts
            class="stats"
            facts={[
              ["Height", number(blocks.rows[0]!.height)],
              ["Transactions", number(transactions.total!)],
              ["Contracts", number(contracts)],
              ["Epoch", epoch && number(epoch)],
              ["Base fee", `${number(baseFee)} Grays`],
            ]}
          />
          {waiting.total! > 0 && (
            <Card
              title="Waiting"
              aside={<Link to="/waiting">All waiting ({number(waiting.total!)})</Link>}
            >
              <TransactionList rows={waiting.rows} empty="" />
            </Card>
          )}
          <div class="columns">
            <Card
              title="Latest transactions"
              aside={<Link to="/transactions">All transactions</Link>}
            >
              {transactions.total ? (
                <TransactionList rows={transactions.rows} empty="" />
              ) : (
                <Start />
              )}
            </Card>
            <Card title="Latest blocks" aside={<Link to="/blocks">All blocks</Link>}>
              <BlockList rows={blocks.rows} />
            </Card>
          </div>
        </>
      )}
    </Loaded>
  );
}
